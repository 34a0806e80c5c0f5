package dev.minmove.format.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whether the scheduler agrees with these rules is for KubernetesFeedIT to show. */
class KubernetesExportTest {
  private static final String REQUIRED = "requiredDuringSchedulingIgnoredDuringExecution";
  private static final String NODES =
      node("a", "z1", "") + node("b", "z1", "") + node("c", "z2", "");

  private static String node(String name, String zone, String spec) {
    return """
        - kind: Node
          metadata: {name: %s, labels: {kubernetes.io/hostname: %1$s, zone: %s, role: ""}}
          spec: {%s}
          status: {capacity: {cpu: 8}, allocatable: {cpu: 3920m, memory: 8Gi, pods: "30", example.com/gpu: 1}}
        """
        .formatted(name, zone, spec);
  }

  /** A pod of the app whose name is its own without the last character. */
  private static String pod(String name, String node, String spec) {
    return """
        - kind: Pod
          metadata: {name: %s, namespace: shop, labels: {app: %s}, ownerReferences: [{kind: ReplicaSet}]}
          spec: {nodeName: %s, %s}
          status: {phase: Running}
        """
        .formatted(name, name.substring(0, name.length() - 1), node, spec);
  }

  private static String podTerm(String kind, String app, String topology) {
    return "affinity: {%s: {%s: [{labelSelector: {matchLabels: {app: %s}}, topologyKey: %s}]}}"
        .formatted(kind, REQUIRED, app, topology);
  }

  private static Converted convert(String... items) {
    return Converted.of("apiVersion: v1\nitems:\n" + String.join("", items) + "kind: List\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          containers: [R(100m), R(1)]                                        | 1100
          containers: [{resources: {limits: {cpu: 2}}}, {}]                  | 2000
          containers: [R(1)], initContainers: [R(3), R(2)]                   | 3000
          containers: [R(1)], initContainers: [S(500m)]                      | 1500
          containers: [R(1)], initContainers: [S(500m), R(2)]                | 2500
          containers: [R(1)], initContainers: [R(2), S(500m)]                | 2000
          containers: [R(1)], overhead: {cpu: 250m}                          | 1250
          containers: [R(1)], resources: {requests: {cpu: 3}}                | 3000
          containers: [R(1e-1), R(100u)]                                     | 101
          """)
  void requestsAreSummedAsTheSchedulerDoes(String spec, long millicores) {
    String whole =
        spec.replaceAll("R\\((.*?)\\)", "{resources: {requests: {cpu: $1}}}")
            .replaceAll(
                "S\\((.*?)\\)", "{restartPolicy: Always, resources: {requests: {cpu: $1}}}");

    assertThat(convert(NODES, pod("web1", "a", whole)).job("shop/web1").load())
        .isEqualTo(GuestSizing.amounts(millicores, 0).and("pods", 1));
  }

  @Test
  void podsOfNodesAreReservedAndFinishedOnesLeftOut() {
    String requests = "containers: [{resources: {requests: {cpu: 1, memory: 1Gi}}}]";
    Converted fleet =
        convert(
            NODES,
            pod(
                "web1",
                "a",
                "priority: -5, containers: [{resources: {limits: {example.com/gpu: 1}}}]"),
            pod("web2", "null", requests),
            pod("agent1", "a", requests).replace("ReplicaSet", "DaemonSet"),
            pod("etcd1", "a", requests).replace("ReplicaSet", "Node"),
            pod("done1", "a", requests).replace("Running", "Succeeded"),
            pod("lost1", "gone", requests),
            "- {kind: Service, metadata: {name: web}}\n");

    assertThat(fleet.problem().jobs()).extracting(Job::server).containsExactly("a", null);
    assertThat(fleet.job("shop/web1").migration()).isEqualTo(Migration.RESTART);
    assertThat(fleet.job("shop/web1").priority()).isEqualTo(-5);
    assertThat(fleet.server("a").capacity())
        .isEqualTo(
            GuestSizing.amounts(3920, 1000L << 33).and("pods", 30).and("example.com/gpu", 1));
    assertThat(fleet.server("a").reserved())
        .isEqualTo(Resources.of("cpu", 2).and("mem", 2L << 30).and("pods", 2));
    assertThat(fleet.notes())
        .contains(
            "1 finished pod: shop/done1",
            "reserved room for 2 pods",
            "not listed, or has no sizes: shop/lost1",
            "Service web");
  }

  @Test
  void aNodeIsDownOnlyIfAnOperatorSaysSo() {
    String notReady = "status: {conditions: [{type: Ready, status: Unknown}], ";
    Converted fleet =
        convert(
            node("a", "z", "unschedulable: true"),
            node("b", "z", "").replace("status: {", notReady),
            node("c", "z", "taints: [{key: node.kubernetes.io/out-of-service, effect: NoExecute}]")
                .replace("status: {", notReady),
            pod("web1", "a", ""),
            pod("web2", "b", ""),
            pod("web3", "c", ""));

    assertThat(fleet.problem().servers())
        .extracting(Server::state)
        .containsExactly(ServerState.CORDONED, ServerState.CORDONED, ServerState.DOWN);
    assertThat(fleet.pinned()).containsExactly("shop/web2");
  }

  @Test
  void taintsSelectorsAndNodeAffinitiesBecomeRules() {
    Converted fleet =
        convert(
            NODES,
            node(
                "d",
                "z3",
                "taints: [{key: gpu, value: a100, effect: NoSchedule}, {key: old, effect: PreferNoSchedule}]"),
            pod(
                "web1",
                "a",
                "nodeSelector: {role: ''}, tolerations: [{key: gpu, operator: Exists}]"),
            pod(
                "web2",
                "a",
                "tolerations: [{key: gpu, value: t4}], affinity: {nodeAffinity: {%s: {nodeSelectorTerms: [{matchExpressions: [{key: zone, operator: NotIn, values: [z2]}, {key: role, operator: Exists}]}]}}}"
                    .formatted(REQUIRED)));

    assertThat(fleet.server("d").taints()).containsExactly("gpu=a100:NoSchedule");
    assertThat(fleet.job("shop/web1").tolerates()).containsExactly("gpu=a100:NoSchedule");
    assertThat(fleet.job("shop/web1").requires()).isEqualTo(Map.of("role", ""));
    assertThat(fleet.job("shop/web2").tolerates()).isEmpty();
    assertThat(fleet.job("shop/web2").forbids()).isEqualTo(Map.of("zone", List.of("z2")));
    assertThat(fleet.job("shop/web2").requiresAny()).isEqualTo(Map.of("role", List.of("")));
  }

  @Test
  void rulesBetweenPodsBecomeGroups() {
    String apart = podTerm("podAntiAffinity", "db", "zone");
    String spread =
        "topologySpreadConstraints: [{labelSelector: {matchLabels: {app: web}}, topologyKey: kubernetes.io/hostname, maxSkew: 2}]";
    Converted fleet =
        convert(
            NODES,
            pod("db1", "a", apart),
            pod("db2", "c", apart),
            pod("web1", "a", spread),
            pod("web2", "b", spread),
            pod("cache1", "b", ""),
            pod("api1", "b", podTerm("podAffinity", "cache", "kubernetes.io/hostname")));

    assertThat(fleet.problem().groups())
        .containsExactly(
            new Group("apart:shop/app=db@zone").withMaxPer(Map.of("zone", 1)),
            new Group("spread:shop/app=web@kubernetes.io/hostname").withMaxPer(Map.of("server", 2)),
            new Group("together:shop/app=cache@kubernetes.io/hostname").withTogether(true));
    assertThat(fleet.problem().jobs()).allMatch(job -> job.groups().size() == 1 && !job.pinned());
  }

  @ParameterizedTest
  @CsvSource({
    "maxUnavailable: 1, 1",
    "minAvailable: 1, 2",
    "minAvailable: 50%, 1",
    "maxUnavailable: 50%, 2",
    "minAvailable: 3,"
  })
  void aDisruptionBudgetLimitsHowManyMoveAtOnce(String limit, Integer maxMoving) {
    Converted fleet =
        convert(
            NODES,
            pod("web1", "a", "") + pod("web2", "a", "") + pod("web3", "b", ""),
            "- {kind: PodDisruptionBudget, metadata: {name: web, namespace: shop}, spec: {selector: {}, %s}}\n"
                .formatted(limit));

    assertThat(fleet.problem().groups())
        .isEqualTo(
            maxMoving == null
                ? List.of()
                : List.of(new Group("budget:shop/web").withMaxMoving(maxMoving)));
    assertThat(fleet.pinned()).hasSize(maxMoving == null ? 3 : 0);
  }

  @Test
  void aPodFollowsItsVolume() {
    String user =
        pod("db1", "a", "volumes: [{name: data, persistentVolumeClaim: {claimName: data}}]");
    String volume =
        """
        - {kind: PersistentVolumeClaim, metadata: {name: data, namespace: shop}, spec: {volumeName: v}}
        - kind: PersistentVolume
          metadata: {name: v}
          spec: {nodeAffinity: {required: {nodeSelectorTerms: [{matchExpressions: [{key: zone, operator: In, values: [z1]}]}]}}}
        """;

    assertThat(convert(NODES, user).pinned()).containsExactly("shop/db1");
    assertThat(convert(NODES, user, volume).job("shop/db1").requiresAny())
        .isEqualTo(Map.of("zone", List.of("z1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          volumes: [{name: v, hostPath: {path: /data}}]         | hostPath
          schedulerName: batch                                  | another scheduler
          resourceClaims: [{name: gpu}]                         | claim on a device
          containers: [{resources: {requests: {cpu: plenty}}}]  | cannot be read
          """)
  void aConstraintThatCannotBeStatedPins(String spec, String reason) {
    Converted fleet = convert(NODES, pod("odd1", "a", spec), pod("web1", "a", ""));

    assertThat(fleet.pinned()).containsExactly("shop/odd1");
    assertThat(fleet.notes()).contains(reason);
  }

  @Test
  void theApisOwnListsNameTheirKindOnce() {
    Converted fleet =
        Converted.of(
            """
            {"kind": "NodeList", "items": [{"metadata": {"name": "a"}, "status": {"allocatable": {"cpu": "2", "memory": "1G"}}}]}
            {"kind": "PodList", "items": [{"metadata": {"name": "web"}, "spec": {"nodeName": "a"}}]}
            """);

    assertThat(fleet.jobIds()).containsExactly("default/web");
    assertThat(fleet.server("a").capacity())
        .isEqualTo(Resources.of("cpu", 2).and("mem", 1_000_000_000).and("pods", 110));
  }

  @Test
  void aPartOfAClusterIsNotTakenForTheWhole() {
    assertThat(convert(NODES).notes()).contains("lists no pods");
    assertThatThrownBy(() -> convert(pod("web1", "a", ""))).hasMessageContaining("lists no nodes");
    assertThatThrownBy(() -> convert(NODES, "metadata: {continue: abc}\n"))
        .hasMessageContaining("only one page");
    assertThatThrownBy(
            () -> Converted.of("{\"kind\": \"Status\", \"message\": \"pods is forbidden\"}"))
        .hasMessageContaining("pods is forbidden");
  }
}
