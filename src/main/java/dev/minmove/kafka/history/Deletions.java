package dev.minmove.kafka.history;

import dev.minmove.audit.history.Position;
import dev.minmove.fleet.event.Limits;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** What Kafka has deleted from the starts of the record's topics. */
final class Deletions {
  private final Topics topics;
  private final Map<TopicPartition, Long> starts = new LinkedHashMap<>();

  /** By topic: a time after which nothing that was deleted had been written. */
  private final Map<String, Instant> horizons = new HashMap<>();

  Deletions(Topics topics) {
    this.topics = topics;
  }

  /** Notes the starts of a reader's partitions. */
  void note(TopicReader reader) {
    if (reader.startOffsets().values().stream().allMatch(start -> start == 0)) {
      return;
    }
    Map<TopicPartition, OffsetAndTimestamp> oldest = reader.firstAt(Instant.EPOCH);
    reader
        .startOffsets()
        .forEach(
            (partition, start) -> {
              if (start > 0) {
                OffsetAndTimestamp first = oldest.get(partition);
                starts.put(partition, start);
                horizons.merge(
                    partition.topic(),
                    first == null ? Instant.MAX : Instant.ofEpochMilli(first.timestamp()),
                    BinaryOperator.maxBy(Comparator.naturalOrder()));
              }
            });
  }

  long journalStart(int partition) {
    return starts.getOrDefault(new TopicPartition(topics.journal(), partition), 0L);
  }

  /** Whether any entry of a journal partition was deleted, or any decision. */
  boolean touches(int partition) {
    return journalStart(partition) > 0 || plansFrom(Instant.EPOCH) || noticesFrom(Instant.EPOCH);
  }

  /** Whether a plan that was written at this time or later may have been deleted. */
  boolean plansFrom(Instant time) {
    return reaches(topics.plans(), time);
  }

  boolean noticesFrom(Instant time) {
    return reaches(topics.notices(), time);
  }

  boolean checkpointsFrom(Instant time) {
    return reaches(topics.checkpoints(), time);
  }

  /** Returns the first offset of each partition that has lost its start, the journal's first. */
  List<Position> positions() {
    return starts.entrySet().stream()
        .map(
            start ->
                new Position(start.getKey().topic(), start.getKey().partition(), start.getValue()))
        .sorted(Comparator.comparing(start -> !start.topic().equals(topics.journal())))
        .toList();
  }

  private boolean reaches(String topic, Instant time) {
    Instant horizon = horizons.get(topic);
    return horizon != null && !horizon.isBefore(time.minus(Limits.MAX_CLOCK_SKEW));
  }
}
