package dev.minmove.kafka.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.format.InputException;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.topic.TopicSetup;
import dev.minmove.testing.RawProducer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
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
