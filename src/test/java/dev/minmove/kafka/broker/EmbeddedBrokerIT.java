package dev.minmove.kafka.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.format.InputException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.topic.TopicSetup;
import dev.minmove.testing.BrokerFiles;
import dev.minmove.testing.Committed;
import dev.minmove.testing.Daemons;
import dev.minmove.testing.RawProducer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerIT {
  @TempDir Path directory;

  @Test
  void keepsItsDirectoryToItselfAndItsRecordsAcrossARestartOnOtherPorts() {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.bootstrapServers(), "minmove");
      TopicSetup.ensure(kafka, 1);
      RawProducer.send(kafka, "minmove.events", "web", "kept");
      assertThatThrownBy(() -> EmbeddedBroker.start(directory, 0))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(directory.toString(), "in use", "--data-dir");
    }
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory, 0);
        TopicReader reader =
            TopicReader.open(
                KafkaSettings.of(broker.bootstrapServers(), "minmove"), "minmove.events")) {
      assertThat(reader.next().key()).asString().isEqualTo("web");
      assertThat(reader.next()).isNull();
    }
  }

  @Test
  void endsEachTransactionThatLostItsMarkerAsItsCoordinatorDecided() throws IOException {
    String[] topics = {"minmove.journal", "minmove.plans", "minmove.notices"};
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.bootstrapServers(), "minmove");
      TopicSetup.ensure(kafka, 1);
      RawProducer.transact(kafka, "one", "committed", true, topics[0], topics[1]);
      RawProducer.transact(kafka, "other", "aborted", false, topics[2]);
      try (Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
        Daemons.until(
            () ->
                Cluster.await(cluster.admin().listTransactions().all()).stream()
                    .allMatch(listed -> listed.state().name().startsWith("COMPLETE")));
      }
    }
    BrokerFiles.loseLastMarker(directory, "minmove.plans-0");
    BrokerFiles.loseLastMarker(directory, "minmove.notices-0");

    try (EmbeddedBroker broker = EmbeddedBroker.start(directory, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.bootstrapServers(), "minmove");
      // Without the lost marker, this abort would take the committed record with it.
      RawProducer.transact(kafka, "one", "given up", false, topics);
      RawProducer.transact(kafka, "other", "later", true, topics);

      assertThat(texts(kafka, topics[0])).containsExactly("committed", "later");
      assertThat(texts(kafka, topics[1])).containsExactly("committed", "later");
      assertThat(texts(kafka, topics[2])).containsExactly("later");
    }
  }

  private static List<String> texts(KafkaSettings kafka, String topic) {
    return Committed.records(kafka, topic).stream()
        .map(record -> new String(record.value(), UTF_8))
        .toList();
  }

  @Test
  void namesATakenPortAndLeavesTheDirectoryUnlocked() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (int attempt = 0; attempt < 2; attempt++) {
        assertThatThrownBy(() -> EmbeddedBroker.start(directory, taken.getLocalPort()))
            .isInstanceOf(InputException.class)
            .hasMessageContainingAll("127.0.0.1:" + taken.getLocalPort(), "--kafka-port");
      }
    }
  }

  @Test
  void namesADirectoryThatItCannotUse() throws IOException {
    Path file = Files.createFile(directory.resolve("file"));
    for (Path unusable : new Path[] {file, directory.resolve("a,b")}) {
      assertThatThrownBy(() -> EmbeddedBroker.start(unusable, 0))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(unusable.toString(), "--data-dir");
    }
  }
}
