package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.minmove.kafka.broker.BrokerNode;
import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.ChildProcess;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.SecurityUtils;

/**
 * A broker with Kafka's own authorizer, and a listener that wants TLS, a client certificate and
 * SASL/SCRAM. Its plain listener is the administrator's.
 */
final class SecuredBroker implements AutoCloseable {
  static final String PASSWORD = "sasl-s3cret-Qx7";
  static final String STORE_PASSWORD = "store-s3cret-Vk2";

  private static final String SCRAM = "org.apache.kafka.common.security.scram.ScramLoginModule";
  private static final Pattern ACL_ROW =
      Pattern.compile("\\| ([^|]+) \\| (Topic|Group|TransactionalId) \\| ([^|]+) \\| ([^|]+) \\|");

  private final String securedAddress = Ports.LOOPBACK + ":" + Ports.free();
  private final Path keyStore;
  private final EmbeddedBroker broker;
  private final Cluster cluster;

  SecuredBroker(Path directory) throws IOException {
    keyStore = makeCertificate(directory);
    BrokerNode node = BrokerNode.single(directory.resolve("broker"), 0);
    Map<String, String> properties = new HashMap<>(stores());
    properties.put("listeners", node.listeners() + ",SASL_SSL://" + securedAddress);
    properties.put(
        "listener.security.protocol.map",
        "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL");
    properties.put("listener.name.sasl_ssl.ssl.client.auth", "required");
    properties.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
    properties.put("listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config", SCRAM + " required;");
    properties.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    properties.put("super.users", "User:ANONYMOUS");
    broker = EmbeddedBroker.start(node, properties);
    cluster = Cluster.connect(asAdministrator(Topics.DEFAULT_PREFIX), Duration.ZERO);
  }

  Cluster cluster() {
    return cluster;
  }

  KafkaSettings asAdministrator(String prefix) {
    return KafkaSettings.of(broker.bootstrapServers(), prefix);
  }

  /** Creates a user with the ACLs that docs/operations.md lists for these roles, and no others. */
  KafkaSettings newUser(String user, String prefix, String... roles) throws IOException {
    ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
    Cluster.await(
        cluster
            .admin()
            .alterUserScramCredentials(
                List.of(new UserScramCredentialUpsertion(user, scram, PASSWORD)))
            .all());
    List<AclBinding> acls = new ArrayList<>();
    for (String role : roles) {
      acls.addAll(documentedAcls(role, user, prefix));
    }
    Cluster.await(cluster.admin().createAcls(acls).all());
    // The broker learns of changes in order, so with the ACLs it also has the user.
    await()
        .atMost(ChildProcess.PATIENCE)
        .until(
            () ->
                Cluster.await(cluster.admin().describeAcls(AclBindingFilter.ANY).values())
                    .containsAll(acls));
    return new KafkaSettings(securedAddress, new Topics(prefix), stores())
        .with("security.protocol", "SASL_SSL")
        .with("sasl.mechanism", "SCRAM-SHA-512")
        .with("sasl.jaas.config", login(user, PASSWORD));
  }

  static String login(String user, String password) {
    return "%s required username=\"%s\" password=\"%s\";".formatted(SCRAM, user, password);
  }

  @Override
  public void close() {
    cluster.close();
    broker.close();
  }

  private static List<AclBinding> documentedAcls(String role, String user, String prefix)
      throws IOException {
    List<AclBinding> acls = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("docs", "operations.md"))) {
      Matcher row = ACL_ROW.matcher(line.replace("`", ""));
      if (!row.matches() || !row.group(1).equals(role)) {
        continue;
      }
      for (String name : row.group(3).split(", ", -1)) {
        ResourcePattern resource =
            new ResourcePattern(
                SecurityUtils.resourceType(row.group(2)),
                name.replace(Topics.DEFAULT_PREFIX, prefix).replace("*", ""),
                name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
        for (String operation : row.group(4).split(", ", -1)) {
          acls.add(
              new AclBinding(
                  resource,
                  new AccessControlEntry(
                      "User:" + user,
                      "*",
                      SecurityUtils.operation(operation),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    assertThat(acls).as("documented ACLs of " + role).isNotEmpty();
    return acls;
  }

  /** One self-signed certificate serves as the broker's, the clients' and their trust. */
  private Map<String, String> stores() {
    return Map.of(
        "ssl.keystore.location",
        keyStore.toString(),
        "ssl.keystore.password",
        STORE_PASSWORD,
        "ssl.truststore.location",
        keyStore.toString(),
        "ssl.truststore.password",
        STORE_PASSWORD);
  }

  private static Path makeCertificate(Path directory) throws IOException {
    Path store = directory.resolve("keys.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=minmove test"));
    command.addAll(List.of("-ext", "san=ip:" + Ports.LOOPBACK, "-validity", "2"));
    command.addAll(List.of("-keystore", store.toString(), "-storepass", STORE_PASSWORD));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    byte[] output = keytool.getInputStream().readAllBytes();
    assertThat(keytool.onExit().join().exitValue())
        .as(new String(output, Charset.defaultCharset()))
        .isZero();
    return store;
  }
}
