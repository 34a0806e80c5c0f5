package dev.minmove.connect.kubernetes;

import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Nodes and workloads with a random mix of everything that the scheduler filters by. */
final class SeededCluster {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();
  private static final String HOST = "kubernetes.io/hostname";
  private static final String ZONE = "topology.kubernetes.io/zone";
  private static final String REQUIRED = "requiredDuringSchedulingIgnoredDuringExecution";

  final List<Node> nodes = new ArrayList<>();
  final List<Pod> pods = new ArrayList<>();
  private final Random random;

  SeededCluster(Random random) {
    this.random = random;
    for (int i = 6 + random.nextInt(4); i > 0; i--) {
      addNode("node-" + i);
    }
    int apps = 9 + random.nextInt(4);
    for (int app = 0; app < apps; app++) {
      String spec = containers() + rules(app);
      for (int replica = random.nextInt(5); replica >= 0; replica--) {
        pods.add(pod("app-" + app + "-" + replica, "app-" + app, "ReplicaSet", spec));
      }
    }
  }

  static Node node(String name, String labels, String taints, String allocatable) {
    return YAML.unmarshal(
        """
        metadata: {name: %s, labels: {%s: %1$s, %s}}
        spec: {taints: [%s]}
        status: {allocatable: {%s}, capacity: {%5$s}, conditions: [{type: Ready, status: "True"}]}
        """
            .formatted(name, HOST, labels, taints, allocatable),
        Node.class);
  }

  /** Returns a pod whose spec has these fields, each followed by a comma. */
  static Pod pod(String name, String app, String owner, String spec) {
    return YAML.unmarshal(
        """
        metadata:
          name: %s
          namespace: default
          labels: {app: %s}
          ownerReferences: [{apiVersion: apps/v1, kind: %s, name: %2$s, uid: %2$s, controller: true}]
        spec: {%s terminationGracePeriodSeconds: 0}
        """
            .formatted(name, app, owner, spec),
        Pod.class);
  }

  static String container(String name, String requests, String more) {
    return "{name: %s, image: none, resources: {requests: {%s}}, %s}"
        .formatted(name, requests, more);
  }

  private void addNode(String name) {
    String labels =
        "disk: %s, generation: '%s'".formatted(pick("ssd", "ssd", "hdd"), 1 + random.nextInt(4))
            + (chance(12) ? "" : ", " + ZONE + ": " + pick("a", "b", "c"))
            + pick("", ", spot: ''");
    String taints =
        pick(
            "",
            "",
            "",
            "",
            "{key: team, value: data, effect: NoSchedule}",
            "{key: old, effect: NoExecute}",
            "{key: slow, effect: PreferNoSchedule}");
    String allocatable =
        "cpu: %s, memory: %s, pods: %s"
            .formatted(pick("4", "5900m", "8"), pick("8Gi", "12G", "16Gi"), pick("8", "30"));
    nodes.add(node(name, labels, taints, allocatable));
    String agent =
        container(
            "agent",
            "cpu: 600m, memory: 1Gi",
            pick("", "", "ports: [{containerPort: 80, hostPort: 8080}]"));
    pods.add(
        pod(
            "agent-" + name,
            "agent",
            "DaemonSet",
            "nodeName: %s, tolerations: [{operator: Exists}], containers: [%s],"
                .formatted(name, agent)));
  }

  private String containers() {
    String port = chance(8) ? "ports: [{containerPort: 80, hostPort: 8080}]" : "";
    String sidecar = container("proxy", requests(), "restartPolicy: Always");
    String setup = container("setup", "cpu: 1200m, memory: 1500Mi", "");
    return "containers: [%s], initContainers: [%s],"
        .formatted(
            container("main", requests(), port),
            pick("", "", sidecar, setup, sidecar + "," + setup, setup + "," + sidecar));
  }

  private String requests() {
    return "cpu: %sm, memory: %sMi"
        .formatted(100 + random.nextInt(700), 200 + random.nextInt(1300));
  }

  private String rules(int app) {
    String own = "app-" + app;
    String other = chance(4) ? "agent" : "app-" + random.nextInt(app + 1);
    List<String> affinity = new ArrayList<>();
    if (chance(4)) {
      affinity.add(
          "nodeAffinity: {%s: {nodeSelectorTerms: [%s]}}"
              .formatted(REQUIRED, nodeTerm() + (chance(2) ? "," + nodeTerm() : "")));
    }
    if (chance(4)) {
      affinity.add(
          "podAntiAffinity: {%s: [{%s}]}".formatted(REQUIRED, podTerm(chance(3) ? other : own)));
    }
    if (chance(6)) {
      affinity.add(
          "podAffinity: {%s: [{%s}]}".formatted(REQUIRED, podTerm(chance(3) ? own : other)));
    }
    String spread =
        "topologySpreadConstraints: [{%s, maxSkew: %s, whenUnsatisfiable: DoNotSchedule, %s}],"
            .formatted(
                podTerm(chance(8) ? other : own),
                pick("1", "1", "2"),
                pick(
                    "",
                    "",
                    "minDomains: 4",
                    "nodeTaintsPolicy: Honor",
                    "nodeAffinityPolicy: Ignore"));
    return "affinity: {%s},".formatted(String.join(",", affinity))
        + (chance(3) ? spread : "")
        + (chance(6) ? "nodeSelector: {disk: ssd}," : "")
        + pick(
            "",
            "",
            "tolerations: [{key: team, value: data}],",
            "tolerations: [{key: team, value: web}],",
            "tolerations: [{operator: Exists, effect: NoExecute}],");
  }

  private String nodeTerm() {
    return pick(
        "{matchExpressions: [{key: " + ZONE + ", operator: In, values: [a, b]}]}",
        "{matchExpressions: [{key: " + ZONE + ", operator: NotIn, values: [a]}]}",
        "{matchExpressions: [{key: generation, operator: Gt, values: ['1']}, {key: "
            + ZONE
            + ", operator: Exists}]}",
        "{matchExpressions: [{key: generation, operator: Lt, values: ['4']}]}",
        "{matchExpressions: [{key: spot, operator: " + pick("Exists", "DoesNotExist") + "}]}",
        "{matchFields: [{key: metadata.name, operator: NotIn, values: [node-2]}]}");
  }

  private String podTerm(String app) {
    return "labelSelector: {matchLabels: {app: %s}}, topologyKey: %s"
        .formatted(app, pick(HOST, ZONE));
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
