package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TestBroker;
import dev.minmove.testing.TopicAdmin;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the daemon cannot keep its guarantees, it says why and exits. */
class FatalErrorIT {
  private final KafkaSettings kafka = TestBroker.newTopics(1);
  private final TopicAdmin admin = new TopicAdmin(kafka);

  @TempDir Path directory;

  @AfterEach
  void disconnect() {
    admin.close();
  }

  @Test
  void exitsWhenAPlanCannotBeWrittenAndAgainWhenTheJournalGainsAPartition() {
    limitPlansTo(100);
    FaultEvents.send(kafka, FaultEvents.newFleet("web"));
    FaultEvents.send(kafka, List.of(FaultEvents.overload("web")));
    try (DaemonProcess daemon = DaemonProcess.on(kafka, directory).start()) {
      assertThat(daemon.process().awaitExit()).isNotZero();
      assertThat(daemon.process().output()).contains("larger than", kafka.topics().plans());
      assertThat(Committed.plans(kafka)).isEmpty();

      limitPlansTo(1 << 20);
      SentEvents.awaitCaughtUp(kafka, daemon.start());
      assertThat(Committed.plans(kafka)).hasSize(1);

      String journal = kafka.topics().journal();
      Cluster.await(
          admin
              .cluster()
              .admin()
              .createPartitions(Map.of(journal, NewPartitions.increaseTo(2)))
              .all());
      assertRefusesTwoPartitions(daemon);
      assertRefusesTwoPartitions(daemon.start());
    }
    SentEvents.assertBalancedAndAudited(kafka);
  }

  @ParameterizedTest
  @CsvSource({
    "TRANSACTION_TIMEOUT_MS, transaction.timeout.ms",
    "MAX_POLL_INTERVAL_MS, max.poll.interval.ms"
  })
  void refusesToStartWithATimeoutThatOneSearchCouldOverrun(String variable, String property) {
    Map<String, String> environment = Map.of("MINMOVE_KAFKA_" + variable, "10000");
    try (DaemonProcess daemon =
        new DaemonProcess(directory, environment, Commands.arguments(kafka)).start()) {
      assertThat(daemon.process().awaitExit()).isEqualTo(2);
      assertThat(daemon.process().output()).hasLineCount(1).contains(property, "at least");
    }
  }

  private void assertRefusesTwoPartitions(DaemonProcess daemon) {
    assertThat(daemon.process().awaitExit()).as(daemon.process().output()).isEqualTo(2);
    assertThat(daemon.process().output())
        .contains(kafka.topics().journal() + " has 2 partitions", "--topic-prefix")
        .doesNotContain("\tat ");
  }

  private void limitPlansTo(int bytes) {
    admin.set(kafka.topics().plans(), "max.message.bytes", String.valueOf(bytes));
  }
}
