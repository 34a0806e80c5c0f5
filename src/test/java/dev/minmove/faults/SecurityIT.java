package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.ConnectionFile;
import dev.minmove.connect.Connections;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.kafka.client.BatchPublisher;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.topic.TopicSetup;
import dev.minmove.testing.Commands;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TopicAdmin;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TLS, SASL and the documented ACLs, against a broker that enforces them. */
class SecurityIT {
  private static final String[] SECRETS = {SecuredBroker.PASSWORD, SecuredBroker.STORE_PASSWORD};
  private static final List<String> ENDPOINTS =
      List.of(
          "/",
          "/health",
          "/health/liveness",
          "/health/readiness",
          "/prometheus",
          "/api/v1/fleets",
          "/env",
          "/beans",
          "/info",
          "/metrics",
          "/loggers",
          "/threaddump");

  private static SecuredBroker broker;

  @TempDir Path directory;

  @BeforeAll
  static void startBroker(@TempDir Path directory) throws IOException {
    broker = new SecuredBroker(directory);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void everyCommandWorksWithItsDocumentedAclsAndNoSecretShows() throws IOException {
    KafkaSettings own = broker.newUser("daemon", "a", "run", "run, to create its topics");
    Map<String, String> environment = new HashMap<>(Map.of("MINMOVE_LOG_LEVEL", "debug"));
    own.properties()
        .forEach(
            (key, value) ->
                environment.put(
                    "MINMOVE_KAFKA_" + key.toUpperCase(Locale.ROOT).replace('.', '_'), value));
    Path snapshot =
        Files.writeString(
            directory.resolve("snapshot.json"),
            """
            {"servers": [{"id": "a", "capacity": 1, "state": "DRAINING"}, {"id": "b", "capacity": 1}],
             "jobs": [{"id": "shop", "load": 1, "server": "a"}]}""");

    try (DaemonProcess daemon =
        new DaemonProcess(directory, environment, Commands.arguments(own)).start().awaitReady()) {
      KafkaSettings sender = broker.newUser("sender", "a", "send");
      assertSucceeds(sender, "send", snapshot.toString());
      SentEvents.awaitCaughtUp(broker.asAdministrator("a"), daemon);
      assertThat(assertSucceeds(broker.newUser("reader", "a", "plans"), "plans")).contains("shop");
      Path connection =
          Files.writeString(
              directory.resolve("connection.yaml"),
              "{fleet: fed, feeds: [{type: file, path: snapshot.json}], executor: {type: command, move: [\"true\"]}}");
      KafkaSettings connector = broker.newUser("connector", "a", "connect, run --connect");
      try (Connections connections =
          Connections.start(ConnectionFile.read(connection, System.getenv()), connector, null)) {
        daemon
            .process()
            .awaitThat(
                "a finished move",
                () ->
                    !SentEvents.noticesOf(
                            broker.asAdministrator("a"), "fed", NoticeType.PLAN_COMPLETED)
                        .isEmpty());
      }
      KafkaSettings auditor = broker.newUser("auditor", "a", "export, audit");
      assertSucceeds(auditor, "audit");
      assertSucceeds(auditor, "export", directory.resolve("export.avro").toString());
      assertThat(run(sender, "plans").err()).hasLineCount(1).contains("not authorized", "a.plans");

      for (String path : ENDPOINTS) {
        assertThat(daemon.get(path).body()).as(path).doesNotContain(SECRETS);
      }
      assertThat(daemon.process().terminate()).isZero();
      assertThat(daemon.process().output())
          .contains("DEBUG")
          .doesNotContain(SECRETS)
          .doesNotContain("AuthorizationException", "ot authorized");
    }
    SentEvents.assertBalancedAndAudited(broker.asAdministrator("a"));
  }

  @Test
  void aDaemonThatMayCreateNoTopicUsesThoseThatItIsGiven() throws IOException {
    KafkaSettings own = broker.newUser("tenant", "b", "run");
    assertRefused(() -> TopicSetup.ensure(own, 1), "create the missing topic b.events", "ACLs");

    KafkaSettings administrator = broker.asAdministrator("b");
    // The topics that the first release needed, and no others.
    try (TopicAdmin admin = new TopicAdmin(administrator)) {
      own.topics().all().forEach(topic -> admin.create(topic, 2, Map.of("retention.ms", "-1")));
      for (String name : List.of("b-fleets-changelog", "b-waiting-changelog")) {
        admin.create(name, 2, Map.of("cleanup.policy", "compact"));
      }
    }

    try (DaemonProcess daemon =
            DaemonProcess.on(own, directory, "--kafka-config", file(own)).start();
        BatchPublisher overHttp = new BatchPublisher(own)) {
      overHttp.publish(FaultEvents.newFleet("web"));
      overHttp.publish(List.of(FaultEvents.overload("web")));
      SentEvents.awaitCaughtUp(administrator, daemon);
      assertThat(SentEvents.plansOf(administrator, "web")).hasSize(1);
      assertThat(daemon.process().output().lines().filter(line -> line.matches(".*(WARN|ERROR).*")))
          .satisfiesExactly(
              line -> assertThat(line).contains("Without topic b.checkpoints"),
              line -> assertThat(line).contains("Without topic b.offsets"));
    }
    SentEvents.assertBalancedAndAudited(administrator);
  }

  @Test
  void eachWayOfNotGettingInIsOneLineThatHoldsNoSecret() throws IOException {
    KafkaSettings good = broker.newUser("guest", "c", "plans");
    String jaas = "sasl.jaas.config";
    Map<String, String> untrusting = new HashMap<>(good.properties());
    untrusting.keySet().removeIf(key -> key.startsWith("ssl.truststore"));

    assertRefused(
        good.with(jaas, SecuredBroker.login("guest", "wrong-" + SecuredBroker.PASSWORD)),
        "authentication failed");
    assertRefused(
        good.with("sasl.mechanism", "SCRAM-SHA-256"), "authentication failed", "SCRAM-SHA-512");
    assertRefused(
        good.with(jaas, "Module required password=a " + SecuredBroker.PASSWORD + ";"),
        "sasl.jaas.config is malformed");
    assertRefused(
        new KafkaSettings(good.bootstrapServers(), good.topics(), untrusting),
        "TLS handshake failed");
    assertRefused(
        good.with("ssl.truststore.location", directory + "/missing"), "keystore", "missing");
    assertRefused(good.with("ssl.keystore.password", SecuredBroker.PASSWORD), "password");
    assertRefused(
        good.with("security.protocol", "SSL")
            .with("request.timeout.ms", "500")
            .with("default.api.timeout.ms", "500"),
        "security.protocol");
  }

  private static void assertRefused(KafkaSettings settings, String... words) {
    assertRefused(() -> Cluster.check(settings), words);
  }

  private static void assertRefused(Runnable attempt, String... words) {
    assertThatThrownBy(attempt::run)
        .isInstanceOf(BrokerException.class)
        .hasNoCause()
        .message()
        .hasLineCount(1)
        .contains(words)
        .doesNotContain(SECRETS);
  }

  private String assertSucceeds(KafkaSettings user, String... command) throws IOException {
    Commands.Result result = run(user, command);
    assertThat(result.status()).as(result.toString()).isZero();
    return result.out();
  }

  private Commands.Result run(KafkaSettings user, String... command) throws IOException {
    List<String> words = new ArrayList<>(List.of(command));
    words.addAll(List.of("--kafka-config", file(user)));
    return Commands.run(user, words.toArray(String[]::new));
  }

  private String file(KafkaSettings user) throws IOException {
    Properties properties = new Properties();
    properties.putAll(user.properties());
    Path file = Files.createTempFile(directory, "kafka", ".properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    return file.toString();
  }
}
