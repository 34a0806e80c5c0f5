package dev.minmove.kafka.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.audit.Recording;
import dev.minmove.audit.history.Item;
import dev.minmove.format.checkpoint.CheckpointCodec;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.RawProducer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;

/**
 * Puts a record into topics as daemons would have over days or months, each item with the time of
 * its writing. The journal must have one partition, so that its offsets count from 0 without gaps.
 */
public final class RecordPublisher implements AutoCloseable {
  private final KafkaSettings kafka;
  private final Topics topics;
  private final Admin admin;
  private final OutputEncoder encoder = new OutputEncoder(Encoding.AVRO, null);
  private Instant now = Recording.START;
  private long entries;

  public RecordPublisher(KafkaSettings kafka) {
    this.kafka = kafka;
    this.topics = kafka.topics();
    this.admin = Admin.create(kafka.adminConfig());
  }

  /** Writes the items, and no trace of a daemon: as a copy of the topics would hold them. */
  public void publish(List<Item> items) {
    publish(items, null);
  }

  /** Like {@link #publish(List)}, with all but the entries in one partition. */
  void publish(List<Item> items, Integer partition) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (Item item : items) {
      String topic;
      List<byte[]> values;
      if (item instanceof Item.Journaled entry) {
        topic = topics.journal();
        values = new JournalCodec().encode(entry.entry());
        now = entry.entry().arrival();
        entries++;
      } else if (item instanceof Item.Planned plan) {
        topic = topics.plans();
        values = encoder.encode(topic, plan.plan());
      } else if (item instanceof Item.Checkpointed checkpoint) {
        topic = topics.checkpoints();
        values = checkpoint.checkpoint().split().stream().map(CheckpointCodec::encode).toList();
        now = checkpoint.header().time();
      } else {
        topic = topics.notices();
        values = encoder.encode(topic, ((Item.Noticed) item).notice());
      }
      byte[] key = ((Item.Placed) item).fleet().getBytes(UTF_8);
      Integer place = item instanceof Item.Journaled ? null : partition;
      for (byte[] value : values) {
        records.add(new ProducerRecord<>(topic, place, now.toEpochMilli(), key, value));
      }
    }
    RawProducer.send(kafka, records);
  }

  /** Writes any value to the journal. */
  void publishEntry(byte[] value) {
    entries++;
    RawProducer.send(
        kafka, List.of(new ProducerRecord<>(topics.journal(), 0, now.toEpochMilli(), null, value)));
  }

  /** Writes what a recording has gathered since the last call, with its marks and offsets. */
  public void catchUpWith(Recording recording) {
    publish(recording.takeItems());
    RawProducer.send(
        kafka,
        recording.marks().stream()
            .map(
                mark -> new ProducerRecord<>(topics.waitingChangelog(), mark.key.get(), mark.value))
            .toList());
    commit(topics.journal(), entries);
  }

  void commit(String topic, long offset) {
    Cluster.await(
        admin
            .alterConsumerGroupOffsets(
                topics.applicationId(),
                Map.of(new TopicPartition(topic, 0), new OffsetAndMetadata(offset)))
            .all());
  }

  public void addPartitions(String topic, int count) {
    Cluster.await(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(count))).all());
    Awaitility.await()
        .atMost(ChildProcess.PATIENCE)
        .ignoreExceptions()
        .until(() -> offsetsAt(topic, OffsetSpec.latest()).size() == count);
  }

  /** Deletes what a retention would: the records of these topics that are older than a time. */
  public void deleteBefore(Instant time, String... names) {
    for (String topic : names) {
      Map<TopicPartition, RecordsToDelete> starts = new HashMap<>();
      // Kafka answers -1 where no record is so young, and takes -1 for the end.
      offsetsAt(topic, OffsetSpec.forTimestamp(time.toEpochMilli()))
          .forEach(
              (partition, offset) -> starts.put(partition, RecordsToDelete.beforeOffset(offset)));
      Cluster.await(admin.deleteRecords(starts).all());
    }
  }

  void deleteBefore(Instant time) {
    deleteBefore(time, topics.journal(), topics.plans(), topics.notices(), topics.checkpoints());
  }

  private Map<TopicPartition, Long> offsetsAt(String topic, OffsetSpec place) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    Cluster.partitionsOf(
            Cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic))
        .forEach(partition -> asked.put(partition, place));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    Cluster.await(admin.listOffsets(asked).all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  @Override
  public void close() {
    admin.close();
  }
}
