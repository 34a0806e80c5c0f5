package dev.minmove.testing;

import static dev.minmove.kafka.broker.Ports.LOOPBACK;

import dev.minmove.kafka.broker.Ports;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A real etcd and Kubernetes API server on 127.0.0.1, with RBAC. There is no kubelet: nodes are
 * plain records, pods stay pending, and deleting a bound pod takes a grace period of 0.
 */
public final class ControlPlane implements AutoCloseable {
  private final Path directory;
  private final int port = Ports.free();
  private final int etcdPort = Ports.free();
  private final String adminToken = UUID.randomUUID().toString();
  private final Deque<ChildProcess> servers = new ArrayDeque<>();
  private ChildProcess apiServer;
  private KubernetesClient client;

  private ControlPlane(Path directory) {
    this.directory = directory;
  }

  /** Returns once the API server is ready. Skips the test if a server is not installed. */
  public static ControlPlane start(Path directory) {
    Stream.of("etcd", "kube-apiserver").forEach(Programs::require);
    ControlPlane plane = new ControlPlane(directory);
    try {
      plane.writeCredentials();
      plane.startEtcd();
      plane.startApiServer();
      return plane;
    } catch (RuntimeException | AssertionError e) {
      plane.close();
      throw e;
    }
  }

  /** Adds the scheduler, which binds pods to nodes. */
  public ControlPlane withScheduler() {
    return with("kube-scheduler");
  }

  /** Adds the controllers, which make the pods and claims of workloads. Nodes never go stale. */
  public ControlPlane withControllers() {
    return with("kube-controller-manager", "--controllers=*,-node-lifecycle-controller");
  }

  /** Kills the API server, which ends every watch, and starts it again on the same data. */
  public void restartApiServer() {
    servers.remove(apiServer);
    apiServer.kill();
    startApiServer();
  }

  /** The administrator's kubeconfig. */
  public Path kubeconfig() {
    return directory.resolve("admin.kubeconfig");
  }

  /** Writes a kubeconfig for another token, such as a service account's. */
  public Path kubeconfig(String name, String token) {
    return write(
        name + ".kubeconfig",
        """
        apiVersion: v1
        kind: Config
        clusters: [{name: test, cluster: {server: "https://%s:%s", certificate-authority: "%s"}}]
        users: [{name: test, user: {token: "%s"}}]
        contexts: [{name: test, context: {cluster: test, user: test, namespace: default}}]
        current-context: test
        """
            .formatted(LOOPBACK, port, certificate(), token));
  }

  /** The administrator's client, which closes with the control plane. */
  public KubernetesClient client() {
    return client;
  }

  /** Runs kubectl as the administrator. */
  public Programs.Finished kubectl(String... arguments) {
    return run("kubectl", "--cache-dir=" + directory.resolve("cache"), arguments);
  }

  /** Runs Helm as the administrator. */
  public Programs.Finished helm(String... arguments) {
    return run("helm", "--repository-cache=" + directory.resolve("cache"), arguments);
  }

  @Override
  public void close() {
    if (client != null) {
      client.close();
    }
    servers.forEach(ChildProcess::kill);
  }

  private Programs.Finished run(String tool, String cache, String... arguments) {
    List<String> all = new ArrayList<>(List.of("--kubeconfig=" + kubeconfig(), cache));
    all.addAll(List.of(arguments));
    return Programs.run(tool, "", all);
  }

  private ControlPlane with(String server, String... flags) {
    List<String> all = new ArrayList<>(List.of(flags));
    all.addAll(List.of("--kubeconfig=" + kubeconfig(), "--secure-port=0", "--leader-elect=false"));
    servers.push(Programs.serve(server, directory, all));
    return this;
  }

  private void startEtcd() {
    String peer = "http://" + LOOPBACK + ":" + Ports.free();
    servers.push(
        Programs.serve(
            "etcd",
            directory,
            List.of(
                "--data-dir=" + directory.resolve("etcd"),
                "--listen-client-urls=" + etcdUrl(),
                "--advertise-client-urls=" + etcdUrl(),
                "--listen-peer-urls=" + peer,
                "--initial-advertise-peer-urls=" + peer,
                "--initial-cluster=default=" + peer,
                "--unsafe-no-fsync")));
  }

  private void startApiServer() {
    apiServer =
        Programs.serve(
            "kube-apiserver",
            directory,
            List.of(
                "--etcd-servers=" + etcdUrl(),
                "--bind-address=" + LOOPBACK,
                "--advertise-address=" + LOOPBACK,
                "--secure-port=" + port,
                "--endpoint-reconciler-type=none",
                "--service-cluster-ip-range=10.96.0.0/24",
                "--cert-dir=" + certificate().getParent(),
                "--token-auth-file=" + directory.resolve("tokens.csv"),
                "--authorization-mode=RBAC",
                "--service-account-issuer=https://" + LOOPBACK,
                "--service-account-key-file=" + directory.resolve("accounts.pub"),
                "--service-account-signing-key-file=" + directory.resolve("accounts.key"),
                // Both wait for work of the controllers or a kubelet, which may not be there.
                "--disable-admission-plugins=TaintNodesByCondition,ServiceAccount"));
    servers.push(apiServer);
    // The key is written after the certificate.
    apiServer.awaitThat(
        "a certificate", () -> Files.exists(certificate().resolveSibling("apiserver.key")));
    if (client == null) {
      Config config = Config.fromKubeconfig(kubeconfig().toFile());
      client = new KubernetesClientBuilder().withConfig(config).build();
    }
    apiServer.awaitThat("being ready", this::isReady);
  }

  private boolean isReady() {
    try {
      return "ok".equals(client.raw("/readyz"))
          && client.namespaces().withName("default").get() != null;
    } catch (KubernetesClientException notYet) {
      return false;
    }
  }

  private String etcdUrl() {
    return "http://" + LOOPBACK + ":" + etcdPort;
  }

  private Path certificate() {
    return directory.toAbsolutePath().resolve("certificates/apiserver.crt");
  }

  private void writeCredentials() {
    try {
      KeyPair keys = KeyPairGenerator.getInstance("RSA").generateKeyPair();
      write("accounts.key", pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
      write("accounts.pub", pem("PUBLIC KEY", keys.getPublic().getEncoded()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
    write("tokens.csv", adminToken + ",admin,admin,system:masters\n");
    kubeconfig("admin", adminToken);
  }

  private static String pem(String kind, byte[] key) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(kind, Base64.getMimeEncoder().encodeToString(key), kind);
  }

  private Path write(String name, String text) {
    try {
      return Files.writeString(Files.createDirectories(directory).resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
