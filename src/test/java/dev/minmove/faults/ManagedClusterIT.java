package dev.minmove.faults;

import static dev.minmove.testing.Daemons.placement;
import static dev.minmove.testing.Daemons.ready;
import static dev.minmove.testing.Daemons.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import dev.minmove.fleet.event.Change;
import dev.minmove.kafka.broker.BrokerNode;
import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.daemon.StreamSettings;
import dev.minmove.kafka.stream.FleetUnavailableException;
import dev.minmove.kafka.topic.TopicSetup;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TopicAdmin;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One broker with the defaults, refusals and short memory of clusters that people really have. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ManagedClusterIT {
  private static final String UNCLEAN = "unclean.leader.election.enable";

  /** Refuses, for the prefix "strict", what serverless clusters do. */
  public static final class StrictPolicy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata request) {
      Map<String, String> settings = request.configs();
      if (request.topic().startsWith("strict")
          && (settings.containsKey("segment.bytes")
              || settings.containsKey("min.insync.replicas")
              || "-1".equals(settings.get("retention.ms")))) {
        throw new PolicyViolationException("not on this tier");
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  private static EmbeddedBroker broker;
  private static TopicAdmin admin;

  @TempDir Path directory;

  @BeforeAll
  static void startBroker(@TempDir Path directory) {
    broker =
        EmbeddedBroker.start(
            BrokerNode.single(directory, 0),
            Map.of(
                UNCLEAN,
                "true",
                "create.topic.policy.class.name",
                StrictPolicy.class.getName(),
                "transactional.id.expiration.ms",
                "1000",
                "transaction.remove.expired.transaction.cleanup.interval.ms",
                "200",
                "log.cleaner.backoff.ms",
                "100"));
    admin = new TopicAdmin(kafka("admin"));
  }

  @AfterAll
  static void stopBroker() {
    admin.close();
    broker.close();
  }

  @Test
  void everyStartWorksWhereUncleanElectionsAreTheDefault() {
    KafkaSettings kafka = kafka("unclean");
    // The release created its topics without the setting.
    admin.create(kafka.topics().plans(), 1, Map.of());
    assertThat(admin.setting(kafka.topics().plans(), UNCLEAN)).isEqualTo("true");

    TopicSetup.ensure(kafka, 1);
    TopicSetup.ensure(kafka, 1);

    Topics topics = kafka.topics();
    assertThat(
            List.of(topics.journal(), topics.plans(), topics.notices(), topics.fleetsChangelog()))
        .allSatisfy(topic -> assertThat(admin.setting(topic, UNCLEAN)).isEqualTo("false"));
  }

  @Test
  void createsTopicsWithoutWhatTheClusterRefusesAndWithAllTheRest() {
    KafkaSettings kafka = kafka("strict");
    try (Daemon daemon = ready(settings(kafka, "data"))) {
      FaultEvents.send(kafka, FaultEvents.overloadedFleet("web"));
      until(() -> Committed.plans(kafka).size() == 1);
    }
    Topics topics = kafka.topics();
    assertThat(admin.setting(topics.fleetsChangelog(), "cleanup.policy")).isEqualTo("compact");
    assertThat(admin.setting(topics.journal(), UNCLEAN)).isEqualTo("false");
    assertThat(admin.setting(topics.journal(), "compression.type")).isEqualTo("zstd");
    assertThat(TopicSetup.ensure(kafka, 1).retention().period()).isEqualTo(Duration.ofDays(7));
  }

  @Test
  void theFirstWriteAfterTheTransactionalIdHasExpiredIsTakenOnce() throws Exception {
    KafkaSettings kafka = kafka("idle");
    try (Daemon daemon = ready(settings(kafka, "data"))) {
      assertThat(post(daemon, "first")).isEqualTo(202);
      until(() -> placement(daemon, "web").containsKey("first"));
      until(
          () ->
              Cluster.await(admin.cluster().admin().listTransactions().all()).stream()
                  .noneMatch(known -> known.transactionalId().startsWith("idle-batch")));

      assertThat(post(daemon, "second")).isEqualTo(202);

      await()
          .atMost(ChildProcess.PATIENCE)
          .ignoreException(FleetUnavailableException.class)
          .until(() -> placement(daemon, "web").containsKey("second"));
    }
    assertThat(SentEvents.journaled(kafka)).hasSize(2);
    SentEvents.assertBalancedAndAudited(kafka);
  }

  @Test
  void anInstanceThatReturnsAfterDaysBringsNoRemovedJobBack() throws IOException {
    KafkaSettings kafka = kafka("stale");
    TopicSetup.ensure(kafka, 1);
    try (Daemon first = ready(settings(kafka, "first"))) {
      FaultEvents.send(kafka, FaultEvents.newFleet("web"));
      FaultEvents.send(kafka, List.of(FaultEvents.job("web", "gone", "b", 1)));
      until(() -> placement(first, "web").containsKey("gone"));
    }
    try (Daemon second = ready(settings(kafka, "second"))) {
      FaultEvents.send(kafka, List.of(FaultEvents.of("web", new Change.JobRemoved("gone"))));
      until(() -> !placement(second, "web").containsKey("gone"));
      compactAwayTombstones(kafka);
    }
    backdate(directory.resolve("first"), Duration.ofDays(2));

    try (Daemon first = ready(settings(kafka, "first"))) {
      assertThat(placement(first, "web")).containsOnlyKeys("resident");
    }
  }

  @Test
  @Tag("long")
  void aStandbyThatWakesAfterTooLongBringsNoRemovedJobBack() throws Exception {
    KafkaSettings kafka = kafka("frozen");
    TopicSetup.ensure(kafka, 1);
    admin.set(kafka.topics().fleetsChangelog(), "delete.retention.ms", "240000");
    FaultEvents.send(kafka, FaultEvents.newFleet("web"));
    FaultEvents.send(kafka, List.of(FaultEvents.job("web", "gone", "b", 1)));
    try (DaemonProcess sleeper = DaemonProcess.on(kafka, directory)) {
      try (Daemon awake = ready(settings(kafka, "awake", 1))) {
        until(() -> placement(awake, "web").containsKey("gone"));
        sleeper.start().awaitReady();
        Thread.sleep(5_000);
        sleeper.process().signal("STOP");
        FaultEvents.send(kafka, List.of(FaultEvents.of("web", new Change.JobRemoved("gone"))));
        until(() -> placement(awake, "web").keySet().equals(Set.of("resident")));
        compactAwayTombstones(kafka);
        // A quarter of the life of a tombstone, as the sleeper knows it.
        Thread.sleep(62_000);
        sleeper.process().signal("CONT");
        sleeper.awaitReady();
      }
      assertThat(Snapshot.loads(sleeper, "web")).containsOnlyKeys("resident");
    }
  }

  /** Does in seconds what Kafka does after a day. It compacts only behind later records. */
  private static void compactAwayTombstones(KafkaSettings kafka) {
    String changelog = kafka.topics().fleetsChangelog();
    Callable<Boolean> noTombstone =
        () -> Committed.records(kafka, changelog).stream().allMatch(kept -> kept.value() != null);
    assertThatCode(() -> assertThat(noTombstone.call()).isFalse()).doesNotThrowAnyException();
    admin.set(changelog, "delete.retention.ms", "1");
    admin.set(changelog, "min.cleanable.dirty.ratio", "0.0");
    admin.set(changelog, "segment.ms", "100");
    until(
        () -> {
          FaultEvents.send(kafka, List.of(FaultEvents.load("web", "resident", 6_000)));
          return noTombstone.call();
        });
    admin.set(changelog, "delete.retention.ms", String.valueOf(Duration.ofDays(1).toMillis()));
  }

  private static void backdate(Path tree, Duration age) throws IOException {
    try (Stream<Path> files = Files.walk(tree)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(age)));
      }
    }
  }

  private static int post(Daemon daemon, String job) throws Exception {
    String event = FaultEvents.json("web", "JobSet", "\"job\": \"" + job + "\", \"load\": 1");
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(daemon.settings().http().url() + "/api/v1/events"))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(event))
            .build();
    return DaemonProcess.HTTP.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }

  private static KafkaSettings kafka(String prefix) {
    return KafkaSettings.of(broker.bootstrapServers(), prefix);
  }

  private DaemonSettings settings(KafkaSettings kafka, String instance) {
    return settings(kafka, instance, 0);
  }

  private DaemonSettings settings(KafkaSettings kafka, String instance, int standbys) {
    return DaemonSettings.of(kafka, directory.resolve(instance))
        .withStream(new StreamSettings(null, 1, standbys, 1, Duration.ofMinutes(5)));
  }
}
