package dev.minmove.faults;

import static dev.minmove.testing.Daemons.placement;
import static dev.minmove.testing.Daemons.ready;
import static dev.minmove.testing.Daemons.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.format.InputException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.TestBroker;
import dev.minmove.testing.TopicAdmin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Somebody deletes or changes a part of what the daemon keeps in Kafka. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MishapIT {
  private final KafkaSettings kafka = TestBroker.newTopics(1);
  private final Topics topics = kafka.topics();
  private final TopicAdmin admin = new TopicAdmin(kafka);

  @TempDir Path directory;

  @AfterEach
  void disconnect() {
    admin.close();
  }

  @Test
  void nothingIsJournaledOrAppliedTwiceWhenTheGroupIsDeleted() {
    planOnce();
    deleteGroup();

    assertGoesOnWhereItWas();
  }

  @Test
  void withoutOffsetsAndTheirCopyItRefusesToStartUntilItsRemedyIsFollowed() {
    planOnce();
    deleteGroup();
    admin.delete(topics.offsets());

    String refusal = assertRefused("offsets of group", "--reset-offsets");

    Instant time = Instant.parse(refusal.replaceFirst("(?s).*--to-datetime (\\S+).*", "$1"));
    Admin client = admin.cluster().admin();
    TopicPartition input = new TopicPartition(topics.events(), 0);
    long found =
        Cluster.await(
                client
                    .listOffsets(Map.of(input, OffsetSpec.forTimestamp(time.toEpochMilli())))
                    .partitionResult(input))
            .offset();
    // Kafka's tool takes the end where no record is as new as that.
    long offset = found < 0 ? Committed.events(kafka).size() : found;
    Cluster.await(
        client
            .alterConsumerGroupOffsets(
                topics.applicationId(), Map.of(input, new OffsetAndMetadata(offset)))
            .all());
    assertGoesOnWhereItWas();
  }

  @Test
  void aChangelogThatIsNotCompactedEndsTheStart() {
    admin.set(topics.fleetsChangelog(), "cleanup.policy", "delete");

    assertRefused(topics.fleetsChangelog(), "cleanup.policy=delete", "to compact");
  }

  @Test
  void aDeletedJournalEndsTheDaemonAndEveryStartUntilItsStateIsGoneToo() {
    try (Daemon daemon = ready(settings())) {
      FaultEvents.send(kafka, FaultEvents.overloadedFleet("web"));
      until(() -> Committed.plans(kafka).size() == 1);
      admin.delete(topics.journal());
      assertThatThrownBy(daemon::awaitStop)
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(topics.journal(), "was deleted");
    }
    assertRefused(topics.journal() + " was deleted", topics.fleetsChangelog(), "--topic-prefix");

    admin.create(topics.journal(), 1, Map.of());
    assertRefused(topics.journal() + " was deleted");

    admin.delete(topics.fleetsChangelog());
    admin.delete(topics.waitingChangelog());
    try (Daemon daemon = ready(settings())) {
      FaultEvents.send(kafka, FaultEvents.newFleet("other"));
      until(() -> placement(daemon, "other").containsKey("resident"));
      assertThat(placement(daemon, "web")).isEmpty();
    }
  }

  @Test
  void anInputThatIsCreatedAnewEndsTheDaemonAndTheNextStartReadsAllOfIt() {
    planOnce();
    try (Daemon daemon = ready(settings())) {
      admin.delete(topics.events());
      admin.create(topics.events(), 1, Map.of());
      assertThatThrownBy(daemon::awaitStop).hasMessageContainingAll(topics.events(), "was deleted");
    }
    FaultEvents.send(kafka, List.of(FaultEvents.overload("web")));

    try (Daemon daemon = ready(settings())) {
      until(() -> Committed.plans(kafka).size() == 2);
    }
  }

  @Test
  void aDeletedInputLeavesNoMemberBehindToFailTheNextStart() {
    planOnce();
    try (Daemon daemon = ready(settings())) {
      admin.delete(topics.events());
      assertThatThrownBy(daemon::awaitStop).hasMessageContainingAll(topics.events(), "was deleted");
    }

    assertThat(admin.cluster().members(topics.applicationId())).isEmpty();
  }

  @Test
  void aStoreThatACrashLeftHalfDeletedIsReadAnew() throws IOException {
    planOnce();
    try (Stream<Path> files = Files.walk(directory.resolve("state"))) {
      List<Path> lost =
          files.filter(file -> file.getFileName().toString().matches("MANIFEST.*|closed")).toList();
      assertThat(lost).hasSizeGreaterThan(1);
      for (Path file : lost) {
        Files.delete(file);
      }
    }

    assertGoesOnWhereItWas();
  }

  @Test
  void aDeletedChangelogEndsTheStart() {
    planOnce();
    admin.delete(topics.fleetsChangelog());

    assertRefused(topics.fleetsChangelog() + " was deleted", "--topic-prefix");
  }

  private void planOnce() {
    FaultEvents.send(kafka, FaultEvents.overloadedFleet("web"));
    try (Daemon daemon = ready(settings())) {
      until(() -> Committed.plans(kafka).size() == 1);
    }
  }

  private void deleteGroup() {
    Cluster.await(
        admin.cluster().admin().deleteConsumerGroups(List.of(topics.applicationId())).all());
    assertThat(admin.cluster().committedOffsets(topics.applicationId())).isEmpty();
  }

  private void assertGoesOnWhereItWas() {
    FaultEvents.send(
        kafka, List.of(FaultEvents.overload("web"), FaultEvents.job("web", "last", "b", 1)));
    try (Daemon daemon = ready(settings())) {
      until(() -> placement(daemon, "web").containsKey("last"));
    }
    assertThat(Committed.plans(kafka)).hasSize(2);
    SentEvents.assertBalancedAndAudited(kafka);
  }

  private String assertRefused(String... words) {
    Commands.Result result =
        Commands.run(kafka, "run", "--port", "0", "--data-dir", directory.toString());
    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains(words);
    return result.err();
  }

  private DaemonSettings settings() {
    return DaemonSettings.of(kafka, directory);
  }
}
