package dev.minmove.connect.kubernetes;

import static dev.minmove.connect.kubernetes.SeededCluster.container;
import static dev.minmove.connect.kubernetes.SeededCluster.node;
import static dev.minmove.connect.kubernetes.SeededCluster.pod;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Observation.WholeFleet;
import dev.minmove.connect.settings.SettingsFile;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.text.InputOptions;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.ControlPlane;
import dev.minmove.testing.Programs;
import io.fabric8.kubernetes.api.model.NodeBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The feed against a real API server, and its plans against the real scheduler. */
class KubernetesFeedIT {
  private static final String SIZE = "cpu: 4, memory: 8Gi, pods: 110";

  @TempDir private static Path directory;
  private static ControlPlane plane;
  private static KubernetesClient client;

  private final List<KubernetesFeed> feeds = new ArrayList<>();

  @BeforeAll
  static void start() {
    Programs.require("kubectl");
    plane = ControlPlane.start(directory);
    client = plane.client();
  }

  @AfterAll
  static void stop() {
    if (plane != null) {
      plane.close();
    }
  }

  @AfterEach
  void empty() {
    feeds.forEach(KubernetesFeed::close);
    client.pods().withGracePeriod(0).delete();
    client.policy().v1().podDisruptionBudget().delete();
    client.nodes().delete();
  }

  private KubernetesFeed feed(Path kubeconfig) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("feed.yaml"), "{type: kubernetes, kubeconfig: '" + kubeconfig + "'}");
    KubernetesFeed feed = new KubernetesFeed(new SettingsFile(file, Map.of()).documents().get(0));
    feeds.add(feed);
    return feed;
  }

  private static Problem look(KubernetesFeed feed) throws InterruptedException {
    return ((WholeFleet) feed.observe()).fleet();
  }

  private static Problem lookUntil(KubernetesFeed feed, Predicate<Problem> seen) {
    return await()
        .atMost(ChildProcess.PATIENCE)
        .pollInSameThread()
        .ignoreException(PlatformException.class)
        .until(() -> look(feed), seen);
  }

  private static List<String> ids(Problem fleet) {
    return fleet.jobs().stream().map(Job::id).toList();
  }

  private static Pod run(String name, String node) {
    String spec =
        "nodeName: %s, containers: [%s],".formatted(node, container("main", "cpu: 1", ""));
    return client.resource(pod(name, "web", "ReplicaSet", spec)).create();
  }

  @Test
  void followsChangesAndResumesAfterTheServerHasRestarted() throws Exception {
    client.resource(node("one", "", "", SIZE)).create();
    run("first", "one");
    KubernetesFeed feed = feed(plane.kubeconfig());
    Problem before = look(feed);
    assertThat(ids(before)).containsExactly("default/first");
    assertThat(look(feed)).isSameAs(before);

    run("second", "one");
    plane.kubectl("cordon", "one").orFail();
    lookUntil(
        feed,
        fleet ->
            fleet.jobs().size() == 2 && fleet.servers().get(0).state() == ServerState.CORDONED);

    plane.restartApiServer();
    client.pods().withName("first").withGracePeriod(0).delete();
    run("third", "one");
    assertThat(ids(look(feed)))
        .as("the first look after the break")
        .containsExactly("default/second", "default/third");

    run("fourth", "one");
    lookUntil(feed, fleet -> fleet.jobs().size() == 3);
    feed.close();
    assertThat(look(feed).jobs()).hasSize(3);
  }

  @Test
  void needsOnlyToListAndWatchAndNamesWhatItMayNotRead() throws Exception {
    client.resource(node("one", "", "", SIZE)).create();
    plane.kubectl("create", "serviceaccount", "reader").orFail();
    String token = plane.kubectl("create", "token", "reader").orFail().strip();
    KubernetesFeed feed = feed(plane.kubeconfig("reader", token));
    assertThatThrownBy(feed::observe)
        .isInstanceOf(PlatformException.class)
        .hasMessageContaining("read nodes");

    String kinds =
        "nodes,pods,poddisruptionbudgets.policy,persistentvolumeclaims,persistentvolumes";
    plane
        .kubectl("create", "clusterrole", "reader", "--verb=list,watch", "--resource=" + kinds)
        .orFail();
    plane
        .kubectl(
            "create",
            "clusterrolebinding",
            "reader",
            "--clusterrole=reader",
            "--serviceaccount=default:reader")
        .orFail();

    assertThat(lookUntil(feed, fleet -> true).servers())
        .extracting(Server::id)
        .containsExactly("one");
  }

  @Test
  void saysWhatIsWrongWithTheClusterOrTheKubeconfig() throws Exception {
    assertThatThrownBy(feed(plane.kubeconfig())::observe).hasMessageContaining("has no node");
    assertThatThrownBy(feed(plane.kubeconfig("wrong", "a-wrong-token"))::observe)
        .hasMessageContaining("refuses the credentials")
        .hasMessageNotContaining("a-wrong-token");
    String good = Files.readString(plane.kubeconfig());
    String authority = "certificate-authority: \"[^\"]*\"";
    Map<String, String> faults =
        Map.of(
            good.replaceAll(", " + authority, ""), "no trusted connection",
            good.replaceAll(authority, "insecure-skip-tls-verify: true"), "always verifies TLS",
            good.replace("current-context: test", ""), "no current context",
            good.replace("\"}}]\ncontexts", "\ncontexts"), "cannot be used");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      KubernetesFeed feed =
          feed(Files.writeString(directory.resolve("faulty.kubeconfig"), fault.getKey()));
      assertThatThrownBy(feed::observe)
          .isInstanceOf(PlatformException.class)
          .hasMessageContaining(fault.getValue());
    }
  }

  @Test
  @SuppressWarnings("try") // The controller only has to run.
  void maxMovingIsWhatTheEvictionApiAllows() throws Exception {
    client.resource(node("one", "", "", SIZE)).create();
    for (int i = 0; i < 5; i++) {
      PodBuilder running = new PodBuilder(run("web-" + i, "one"));
      running
          .editStatus()
          .withPhase("Running")
          .addNewCondition()
          .withType("Ready")
          .withStatus(i == 4 ? "False" : "True")
          .endCondition()
          .endStatus();
      client.resource(running.build()).updateStatus();
    }
    plane.kubectl("create", "pdb", "web", "--selector=app=web", "--min-available=2").orFail();
    List<String> flags =
        List.of(
            "--kubeconfig=" + plane.kubeconfig(),
            "--controllers=disruption",
            "--secure-port=0",
            "--leader-elect=false");
    try (ChildProcess controller = Programs.serve("kube-controller-manager", directory, flags)) {
      KubernetesFeed feed = feed(plane.kubeconfig());
      // Three would be allowed if the fifth pod were ready.
      lookUntil(
          feed,
          fleet ->
              !fleet.groups().isEmpty() && Objects.equals(fleet.groups().get(0).maxMoving(), 2));

      assertThat(List.of("web-0", "web-1", "web-2"))
          .map(name -> client.pods().withName(name).evict())
          .containsExactly(true, true, false);
      lookUntil(feed, fleet -> fleet.jobs().stream().allMatch(Job::pinned));
    }
  }

  @Test
  void theSchedulerAcceptsEveryMove() throws Exception {
    judgeSeeds(0, 4);
  }

  @Test
  @Tag("long")
  void theSchedulerAcceptsEveryMoveInManyMoreClusters() throws Exception {
    judgeSeeds(4, 100);
  }

  private void judgeSeeds(int from, int to) throws Exception {
    int moves = 0;
    try (SchedulerJudge judge = new SchedulerJudge(plane, directory)) {
      for (int seed = from; seed < to; seed++) {
        moves += judgeSeed(seed, judge);
        empty();
      }
    }
    System.out.printf("The scheduler accepted %d moves in %d clusters.%n", moves, to - from);
    assertThat(moves).isGreaterThan(4 * (to - from));
  }

  private int judgeSeed(int seed, SchedulerJudge judge) throws Exception {
    Random random = new Random(31L * seed + 7);
    SeededCluster cluster = new SeededCluster(random);
    cluster.nodes.forEach(node -> client.resource(node).create());
    Map<String, Pod> pods = new HashMap<>();
    List<Pod> waiting = new ArrayList<>();
    for (Pod pod : cluster.pods) {
      String name = pod.getMetadata().getName();
      String node = "node-" + (1 + random.nextInt(cluster.nodes.size()));
      pods.put("default/" + name, pod);
      if (pod.getSpec().getNodeName() == null && random.nextInt(12) == 0) {
        waiting.add(pod);
        continue;
      }
      // Some are put in place against their rules, as changed labels would leave them.
      boolean forced = pod.getSpec().getNodeName() == null && random.nextInt(25) == 0;
      judge.submit(
          forced ? new PodBuilder(pod).editSpec().withNodeName(node).endSpec().build() : pod, node);
      if (!judge.verdict(name).startsWith("node-")) {
        judge.remove(name);
        waiting.add(pod);
      }
    }
    client
        .nodes()
        .withName("node-1")
        .edit(node -> new NodeBuilder(node).editSpec().withUnschedulable(true).endSpec().build());
    String format = seed % 2 == 0 ? "json" : "yaml";
    StringBuilder export =
        new StringBuilder(
            plane.kubectl("get", "nodes,pods,pdb,pvc,pv", "-A", "-o", format).orFail());
    assertThat(look(feed(plane.kubeconfig())))
        .as("seed %d: the feed and the export", seed)
        .isEqualTo(read(export));
    // In the cluster, a waiting pod would take whatever room a move frees.
    for (Pod pod : waiting) {
      export
          .append(format.equals("yaml") ? "\n---\n" : "")
          .append(client.getKubernetesSerialization().asJson(pod));
    }
    Problem fleet = read(export);

    Repair repair =
        Solver.solve(drained(fleet, random), SolveOptions.within(Duration.ofMillis(100)));
    int waves = repair.moves().stream().mapToInt(Move::wave).max().orElse(0);
    for (int wave = 0; wave <= waves; wave++) {
      for (Move move : repair.moves()) {
        if (Objects.equals(move.stopWave(), wave)) {
          judge.remove(pods.get(move.job()).getMetadata().getName());
        }
      }
      for (Move move : repair.moves()) {
        if (move.wave() == wave) {
          Pod pod = pods.get(move.job());
          judge.submit(pod, move.to());
          assertThat(judge.verdict(pod.getMetadata().getName()))
              .as(
                  "seed %d: %s of %s, for %s",
                  seed,
                  move,
                  repair.moves(),
                  client.getKubernetesSerialization().asJson(pod.getSpec()))
              .isEqualTo(move.to());
        }
      }
    }
    return repair.moves().size();
  }

  /** Empties the cordoned node and another, which the cluster still counts as open. */
  private static Problem drained(Problem fleet, Random random) {
    List<String> emptied = List.of("node-1", "node-" + (2 + random.nextInt(4)));
    return fleet.withServers(
        fleet.servers().stream()
            .map(
                server ->
                    emptied.contains(server.id()) ? server.withState(ServerState.DRAINING) : server)
            .toList());
  }

  private static Problem read(CharSequence export) throws IOException {
    return Snapshots.read(
        Files.writeString(directory.resolve("export"), export), InputOptions.DEFAULT);
  }
}
