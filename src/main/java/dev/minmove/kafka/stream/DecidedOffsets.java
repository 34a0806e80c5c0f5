package dev.minmove.kafka.stream;

import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;

/** Tells how far the daemons have decided the journal, and writes nothing. */
public final class DecidedOffsets {
  private record Key(int partition, Bytes bytes) {}

  private DecidedOffsets() {}

  /**
   * Returns, by journal partition, an offset below which every entry has been applied and its plans
   * and notices committed. Later entries may have been applied too. A partition on which no daemon
   * has worked is absent.
   */
  public static SortedMap<Integer, Long> read(KafkaSettings settings) {
    SortedMap<Integer, Long> decided = journalRead(settings);
    if (!decided.isEmpty()) {
      waiting(settings)
          .forEach(
              (key, offset) ->
                  decided.computeIfPresent(
                      key.partition(), (partition, end) -> Math.min(end, offset)));
    }
    return decided;
  }

  /** Returns how far the daemons have read the input and the journal. */
  public static Map<TopicPartition, Long> committed(Admin admin, Topics topics) {
    return Cluster.committedOffsets(admin, topics.applicationId());
  }

  private static SortedMap<Integer, Long> journalRead(KafkaSettings settings) {
    SortedMap<Integer, Long> offsets = new TreeMap<>();
    String group = settings.topics().applicationId();
    try (Cluster cluster = Cluster.connect(settings, Duration.ZERO)) {
      committed(cluster.admin(), settings.topics())
          .forEach(
              (partition, offset) -> {
                if (partition.topic().equals(settings.topics().journal())) {
                  offsets.put(partition.partition(), offset);
                }
              });
      return offsets;
    } catch (KafkaException e) {
      throw Failures.explain(settings, "read the offsets of group " + group, e);
    }
  }

  private static Map<Key, Long> waiting(KafkaSettings settings) {
    Map<Key, Long> waiting = new HashMap<>();
    String topic = settings.topics().waitingChangelog();
    try (TopicReader reader = TopicReader.openSettled(settings, topic)) {
      for (ConsumerRecord<byte[], byte[]> record = reader.next();
          record != null;
          record = reader.next()) {
        Key key = new Key(record.partition(), Bytes.wrap(record.key()));
        if (record.value() == null) {
          waiting.remove(key);
        } else if (record.key()[0] == WaitingEntries.KIND) {
          waiting.put(key, WaitingEntries.offsetOf(record.value()));
        }
      }
    }
    return waiting;
  }
}
