package dev.minmove.connect.kubernetes;

import static org.awaitility.Awaitility.await;

import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.ControlPlane;
import dev.minmove.testing.Programs;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * The real scheduler with all its filters, and with one score only: the node that a pod prefers. So
 * a pod lands on that node exactly if the scheduler accepts it there. Requiring the node instead
 * would change which nodes a spread constraint counts.
 */
final class SchedulerJudge implements AutoCloseable {
  private final KubernetesClient client;
  private final ChildProcess scheduler;

  SchedulerJudge(ControlPlane plane, Path directory) throws IOException {
    client = plane.client();
    Path config =
        Files.writeString(
            directory.resolve("scheduler.yaml"),
            """
            apiVersion: kubescheduler.config.k8s.io/v1
            kind: KubeSchedulerConfiguration
            clientConnection: {kubeconfig: "%s", qps: 1000, burst: 1000}
            leaderElection: {leaderElect: false}
            profiles:
              - plugins:
                  score: {disabled: [{name: "*"}], enabled: [{name: NodeAffinity, weight: 1}]}
                  postFilter: {disabled: [{name: "*"}]}
            """
                .formatted(plane.kubeconfig()));
    scheduler =
        Programs.serve(
            "kube-scheduler", directory, List.of("--config=" + config, "--secure-port=0"));
  }

  /** Creates a pod that prefers a node. */
  void submit(Pod pod, String node) {
    client
        .resource(
            new PodBuilder(pod)
                .editSpec()
                .editOrNewAffinity()
                .editOrNewNodeAffinity()
                .addNewPreferredDuringSchedulingIgnoredDuringExecution()
                .withWeight(100)
                .withNewPreference()
                .addNewMatchExpression()
                .withKey("kubernetes.io/hostname")
                .withOperator("In")
                .withValues(node)
                .endMatchExpression()
                .endPreference()
                .endPreferredDuringSchedulingIgnoredDuringExecution()
                .endNodeAffinity()
                .endAffinity()
                .endSpec()
                .build())
        .create();
  }

  /** Returns the node that a pod was bound to, or the scheduler's reason for binding it to none. */
  String verdict(String name) {
    Pod pod =
        await()
            .atMost(ChildProcess.PATIENCE)
            .pollDelay(Duration.ZERO)
            .pollInterval(Duration.ofMillis(5))
            .pollInSameThread()
            .failFast(() -> !scheduler.isAlive())
            .until(
                () -> client.pods().withName(name).get(),
                now ->
                    now.getSpec().getNodeName() != null
                        || !now.getStatus().getConditions().isEmpty());
    String node = pod.getSpec().getNodeName();
    return node != null ? node : pod.getStatus().getConditions().get(0).getMessage();
  }

  void remove(String name) {
    client.pods().withName(name).withGracePeriod(0).delete();
  }

  @Override
  public void close() {
    scheduler.close();
  }
}
