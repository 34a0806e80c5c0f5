package dev.minmove.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TestBroker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class TopicReaderIT {
  private final KafkaSettings kafka = TestBroker.newTopics(1);
  private final String topic = kafka.topics().plans();
  private final TopicPartition partition = new TopicPartition(topic, 0);

  @Test
  void skipsAbortedRecordsAndWaitsForAnOpenTransactionOnlyIfAsked() {
    try (KafkaProducer<byte[], byte[]> producer =
        RawProducer.open(kafka.with("transactional.id", topic))) {
      producer.initTransactions();
      write(producer, "committed");
      producer.commitTransaction();
      write(producer, "aborted");
      producer.abortTransaction();
      write(producer, "open");

      try (TopicReader reader =
          TopicReader.open(kafka.with("isolation.level", "read_uncommitted"), topic)) {
        assertThat(toEnd(reader)).containsExactly("committed");
      }
      try (TopicReader settled = TopicReader.openSettled(kafka, topic)) {
        producer.commitTransaction();
        assertThat(toEnd(settled)).containsExactly("committed", "open");
      }
    }
  }

  @Test
  void stopsAtTheEndThatItSawOnOpeningAndThenFollowsWithoutAGap() {
    RawProducer.send(kafka, topic, "web", "old");
    try (TopicReader reader = TopicReader.open(kafka, topic)) {
      RawProducer.send(kafka, topic, "web", "new");
      assertThat(toEnd(reader)).containsExactly("old");

      RawProducer.send(kafka, topic, "web", "newest");
      List<String> followed = new ArrayList<>();
      await()
          .atMost(ChildProcess.PATIENCE)
          .pollInSameThread()
          .until(
              () -> {
                reader.poll(Duration.ofMillis(50)).forEach(record -> followed.add(text(record)));
                return followed.contains("newest");
              });
      assertThat(followed).containsExactly("new", "newest");
    }
  }

  @Test
  void recordsDeletedUnderAReaderAreAnErrorAndADeletedStartIsTold() {
    RawProducer.send(kafka, topic, "web", "deleted", "kept");
    try (TopicReader early = TopicReader.open(kafka, partition);
        Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      Cluster.await(
          cluster.admin().deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(1))).all());

      assertThatThrownBy(early::next).hasMessageContainingAll(topic, "out of range");
    }
    try (TopicReader late = TopicReader.open(kafka, partition)) {
      assertThat(late.startOffsets()).containsEntry(partition, 1L);
      assertThat(toEnd(late)).containsExactly("kept");
    }
  }

  @Test
  void namesAMissingTopic() {
    assertThatThrownBy(() -> TopicReader.open(kafka, topic + "-typo"))
        .hasMessageContainingAll("no topic " + topic + "-typo", "--topic-prefix");
  }

  private void write(KafkaProducer<byte[], byte[]> producer, String value) {
    producer.beginTransaction();
    assertThat(producer.send(new ProducerRecord<>(topic, value.getBytes(UTF_8))))
        .succeedsWithin(ChildProcess.PATIENCE);
  }

  private static List<String> toEnd(TopicReader reader) {
    return Stream.generate(reader::next)
        .takeWhile(Objects::nonNull)
        .map(TopicReaderIT::text)
        .toList();
  }

  private static String text(ConsumerRecord<byte[], byte[]> record) {
    return new String(record.value(), UTF_8);
  }
}
