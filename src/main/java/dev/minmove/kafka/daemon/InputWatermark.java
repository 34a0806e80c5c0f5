package dev.minmove.kafka.daemon;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds a time before which every event, in every input partition, has been journaled: it notes
 * where the input ends, and waits until the group has committed that far. A tick for that time
 * overtakes no event, and this holds under steady load too, when the input is never empty.
 */
final class InputWatermark implements AutoCloseable {
  private static final Duration LOOK = Duration.ofMillis(200);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final KafkaConsumer<byte[], byte[]> consumer;

  /** In each partition, an offset below which nothing is left to journal. */
  private final Map<TopicPartition, Long> reached = new HashMap<>();

  private Map<TopicPartition, Long> goal = Map.of();
  private Instant goalTime = Instant.EPOCH;
  private volatile Instant drained = Instant.EPOCH;

  InputWatermark(KafkaSettings settings) {
    consumer =
        TopicReader.newConsumer(
            settings
                .with("consumer.max.poll.records", "1")
                .with("consumer.fetch.max.wait.ms", "20"));
  }

  Instant drained() {
    return drained;
  }

  /**
   * Takes in a look at the cluster, and returns how many offsets the group is behind.
   *
   * @param time no later than when the ends were read
   */
  long update(Instant time, Map<TopicPartition, Long> ends, Map<TopicPartition, Long> committed) {
    for (TopicPartition partition : ends.keySet()) {
      long before = reached(partition);
      long now = Math.max(before, committed.getOrDefault(partition, 0L));
      boolean stuck = now == before && now < goal.getOrDefault(partition, 0L);
      reached.put(partition, stuck ? nextRecord(partition, now) : now);
    }
    if (lag(goal) == 0) {
      drained = lag(ends) == 0 ? time : goalTime;
      goal = ends;
      goalTime = time;
    }
    return lag(ends);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private long reached(TopicPartition partition) {
    return reached.getOrDefault(partition, 0L);
  }

  private long lag(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - reached(end.getKey())))
        .sum();
  }

  /**
   * Skips aborted and deleted records and transaction markers, which the group may never commit.
   */
  private long nextRecord(TopicPartition partition, long from) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    try {
      ConsumerRecords<byte[], byte[]> records = consumer.poll(LOOK);
      return records.isEmpty()
          ? consumer.position(partition, TIMEOUT)
          : records.iterator().next().offset();
    } catch (OffsetOutOfRangeException deleted) {
      return consumer.beginningOffsets(List.of(partition), TIMEOUT).getOrDefault(partition, from);
    }
  }
}
