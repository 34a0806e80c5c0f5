package dev.minmove.kafka.daemon;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds a time before which the group has dealt with every record of a topic: it notes where the
 * topic ends, and waits until the group has committed that far. A tick for the input's time
 * overtakes no event, and this holds under steady load too, when the input is never empty.
 */
final class TopicWatermark implements AutoCloseable {
  private static final Duration LOOK = Duration.ofMillis(200);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  /** A goal that takes longer than this is worth a look at the records that wait. */
  private static final Duration SLOW = Duration.ofSeconds(5);

  /** Longer than the longest search and a commit. */
  private static final Duration STALL = Duration.ofSeconds(15);

  private final KafkaConsumer<byte[], byte[]> consumer;

  /** In each partition, an offset below which nothing is left to journal. */
  private final Map<TopicPartition, Long> reached = new HashMap<>();

  /** When each partition last advanced, or had nothing waiting. */
  private final Map<TopicPartition, Instant> moved = new HashMap<>();

  private Instant nextPeek = Instant.EPOCH;
  private volatile @Nullable Instant oldest;
  private Map<TopicPartition, Long> goal = Map.of();
  private Instant goalTime = Instant.EPOCH;
  private volatile Instant drained = Instant.EPOCH;

  /** The first record that waits. Its time is the greatest there is if it cannot be read yet. */
  private record Head(long offset, Instant written) {}

  TopicWatermark(KafkaSettings settings) {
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
      reached.put(partition, stuck ? peek(partition, now).offset() : now);
      if (reached(partition) > before
          || reached(partition) >= ends.getOrDefault(partition, 0L)
          || !moved.containsKey(partition)) {
        moved.put(partition, time);
      }
    }
    if (lag(goal) == 0) {
      drained = lag(ends) == 0 ? time : goalTime;
      goal = ends;
      goalTime = time;
      oldest = lag(ends) == 0 ? null : time;
    } else if (time.isAfter(goalTime.plus(SLOW)) && time.isAfter(nextPeek)) {
      nextPeek = time.plus(SLOW);
      oldest =
          goal.keySet().stream()
              .filter(partition -> reached(partition) < goal.getOrDefault(partition, 0L))
              .map(partition -> peek(partition, reached(partition)).written())
              .reduce(goalTime, (one, other) -> one.isBefore(other) ? one : other);
    }
    return lag(ends);
  }

  /** How long the oldest record has waited; zero if none does. Any thread may ask. */
  Duration oldestWaiting(Instant now) {
    Instant since = oldest;
    return since == null || since.isAfter(now) ? Duration.ZERO : Duration.between(since, now);
  }

  /** The partitions in which records wait, and the group has long committed nothing. */
  List<String> stalled(Instant now) {
    return moved.entrySet().stream()
        .filter(last -> last.getValue().plus(STALL).isBefore(now))
        .map(last -> last.getKey().toString())
        .sorted()
        .toList();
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
  private Head peek(TopicPartition partition, long from) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    try {
      ConsumerRecords<byte[], byte[]> records = consumer.poll(LOOK);
      if (records.isEmpty()) {
        return new Head(consumer.position(partition, TIMEOUT), Instant.MAX);
      }
      ConsumerRecord<byte[], byte[]> first = records.iterator().next();
      return new Head(
          first.offset(),
          first.timestamp() > 0 ? Instant.ofEpochMilli(first.timestamp()) : Instant.MAX);
    } catch (OffsetOutOfRangeException deleted) {
      return new Head(
          consumer.beginningOffsets(List.of(partition), TIMEOUT).getOrDefault(partition, from),
          Instant.MAX);
    }
  }
}
