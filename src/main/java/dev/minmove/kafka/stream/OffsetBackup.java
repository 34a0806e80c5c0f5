package dev.minmove.kafka.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.format.InputException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * A copy of the group's offsets in a compacted topic, written in the transaction that commits them.
 * Kafka drops a group's offsets after a week without members, or when somebody deletes the group,
 * and the daemon would then journal and apply everything a second time.
 *
 * <p>A key is {@code TOPIC-PARTITION}. A value is the format, which is 1, the topic's id and the
 * offset, with spaces between them. All are text.
 */
public final class OffsetBackup {
  private static final String FORMAT = "1";

  private final KafkaSettings settings;
  private final Map<String, Uuid> topicIds;

  /** Where the ids lack the topic of the copy, nothing is written, and nothing is found. */
  public OffsetBackup(KafkaSettings settings, Map<String, Uuid> topicIds) {
    this.settings = settings;
    this.topicIds = topicIds;
  }

  /** Fills an empty copy, as a partition that stays quiet would otherwise never be in it. */
  public void seed(Cluster cluster) {
    // A first start must not wait for the group's coordinator: the cluster may be unable to have
    // one.
    if (!exists()
        || !isEmpty(cluster, settings.topics().offsets())
        || isEmpty(cluster, settings.topics().journal())) {
      return;
    }
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    cluster
        .committedOffsets(settings.topics().applicationId())
        .forEach((partition, offset) -> offsets.put(partition, new OffsetAndMetadata(offset)));
    if (!offsets.isEmpty()) {
      try (Producer<byte[], byte[]> producer =
          EventPublisher.newProducer(EventPublisher.producerConfig(settings))) {
        for (Future<RecordMetadata> sent : records(offsets).stream().map(producer::send).toList()) {
          Cluster.await(sent);
        }
      }
    }
  }

  List<ProducerRecord<byte[], byte[]>> records(Map<TopicPartition, OffsetAndMetadata> offsets) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    if (exists()) {
      offsets.forEach(
          (read, next) -> {
            String value = FORMAT + " " + topicIds.get(read.topic()) + " " + next.offset();
            records.add(
                new ProducerRecord<>(
                    settings.topics().offsets(),
                    0,
                    read.toString().getBytes(UTF_8),
                    value.getBytes(UTF_8)));
          });
    }
    return records;
  }

  /**
   * Returns the offsets that were committed for these partitions, in their topics' present life.
   */
  Map<TopicPartition, Long> read(Collection<TopicPartition> partitions) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    if (!exists() || partitions.isEmpty()) {
      return offsets;
    }
    Map<String, TopicPartition> byKey = new HashMap<>();
    partitions.forEach(partition -> byKey.put(partition.toString(), partition));
    try (TopicReader reader = TopicReader.openSettled(settings, settings.topics().offsets())) {
      for (var record = reader.next(); record != null; record = reader.next()) {
        TopicPartition partition =
            record.key() == null ? null : byKey.get(new String(record.key(), UTF_8));
        if (partition == null || record.value() == null) {
          continue;
        }
        String text = new String(record.value(), UTF_8);
        if (!text.matches(FORMAT + " \\S+ \\d{1,18}")) {
          throw new InputException(
              "cannot read offset %s of %s; a later minmove wrote it, or something else did"
                  .formatted(record.offset(), record.topic()));
        }
        String[] fields = text.split(" ", -1);
        if (fields[1].equals(String.valueOf(topicIds.get(partition.topic())))) {
          // The greatest, as a seed may be written after another instance's first commit.
          offsets.merge(partition, Long.parseLong(fields[2]), Math::max);
        }
      }
    }
    return offsets;
  }

  private boolean exists() {
    return topicIds.containsKey(settings.topics().offsets());
  }

  private static boolean isEmpty(Cluster cluster, String topic) {
    return cluster
        .ends(cluster.partitions(List.of(topic)), IsolationLevel.READ_UNCOMMITTED)
        .values()
        .stream()
        .allMatch(end -> end == 0);
  }
}
