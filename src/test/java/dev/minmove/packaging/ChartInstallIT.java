package dev.minmove.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.testing.ControlPlane;
import dev.minmove.testing.Daemons;
import dev.minmove.testing.Programs;
import io.fabric8.kubernetes.api.model.Pod;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real Helm on a real API server with its controllers, in a namespace that enforces the restricted
 * pod standard. A pod exists only if that has let it in. None runs, as there is no kubelet.
 */
class ChartInstallIT {
  private static final String NAMESPACE = "ops";

  private static ControlPlane cluster;

  @BeforeAll
  static void startCluster(@TempDir Path directory) {
    Stream.of("helm", "kubectl", "kube-controller-manager").forEach(Programs::require);
    cluster = ControlPlane.start(directory).withControllers();
    cluster.kubectl("create", "namespace", NAMESPACE).orFail();
    cluster
        .kubectl("label", "namespace", NAMESPACE, "pod-security.kubernetes.io/enforce=restricted")
        .orFail();
    assertThat(kubectl("run", "unrestricted", "--image=none").output())
        .contains("violates PodSecurity");
  }

  @AfterAll
  static void stopCluster() {
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  void installsAndUpgradesAndExplainsHowToChangeTheVolumes() {
    helm("install", "prod", "persistence.size=1.5Gi").orFail();
    awaitPod("prod-minmove-1");
    Map<String, String> tokens = tokens();

    helm("upgrade", "prod", "persistence.size=1.5Gi,replicas=3,threads=2").orFail();
    assertThat(awaitPod("prod-minmove-2").getSpec().getContainers().get(0).getEnv())
        .anyMatch(it -> it.getName().equals("MINMOVE_THREADS") && it.getValue().equals("2"));
    assertThat(tokens()).hasSize(2).isEqualTo(tokens);

    String larger = "persistence.size=20Gi,replicas=4";
    String remedy = "delete statefulset prod-minmove --cascade=orphan";
    assertThat(helm("upgrade", "prod", larger).output()).contains("nothing was upgraded", remedy);
    kubectl(remedy.split(" ", -1)).orFail();
    assertThat(pod("prod-minmove-0")).isNotNull();
    helm("upgrade", "prod", larger).orFail();
    awaitPod("prod-minmove-3");
    assertThat(kubectl("get", "pvc", "state-prod-minmove-3", "--output=yaml").orFail())
        .contains("storage: 20Gi");
  }

  @Test
  void theAccountOfTheKubernetesFeedMayReadWhatItNeedsAndNothingElse() {
    helm("install", "feed", "connections.rbac=true,connections.file=fleet: cluster").orFail();

    Pod pod = awaitPod("feed-minmove-0");

    assertThat(pod.getSpec().getServiceAccountName()).isEqualTo("feed-minmove");
    assertThat(pod.getSpec().getAutomountServiceAccountToken()).isTrue();
    String rights =
        kubectl("auth", "can-i", "--list", "--as=system:serviceaccount:ops:feed-minmove").orFail();
    assertThat(rights.lines().skip(1).filter(line -> !line.matches("(\\s|selfsubject).*")))
        .allMatch(line -> line.endsWith("[get list watch]"))
        .extracting(line -> line.substring(0, line.indexOf(' ')))
        .containsExactlyInAnyOrder(
            "nodes",
            "pods",
            "persistentvolumeclaims",
            "persistentvolumes",
            "poddisruptionbudgets.policy");
  }

  private static Programs.Finished helm(String command, String release, String values) {
    return cluster.helm(command, release, "./helm", "--namespace", NAMESPACE, "--set", values);
  }

  private static Programs.Finished kubectl(String... words) {
    return cluster.kubectl(
        Stream.concat(Stream.of("--namespace", NAMESPACE), Stream.of(words))
            .toArray(String[]::new));
  }

  private static Pod awaitPod(String name) {
    Daemons.until(() -> pod(name) != null);
    return pod(name);
  }

  private static Pod pod(String name) {
    return cluster.client().pods().inNamespace(NAMESPACE).withName(name).get();
  }

  private static Map<String, String> tokens() {
    return cluster
        .client()
        .secrets()
        .inNamespace(NAMESPACE)
        .withName("prod-minmove-tokens")
        .get()
        .getData();
  }
}
