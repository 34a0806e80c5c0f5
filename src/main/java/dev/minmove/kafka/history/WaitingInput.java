package dev.minmove.kafka.history;

import dev.minmove.audit.history.LeftOut;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.stream.DecidedOffsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** The events that were in the input when a reading of the record began. */
final class WaitingInput {
  private final KafkaSettings settings;

  /** Null if the topic may not be read. */
  private final @Nullable Map<TopicPartition, Long> ends;

  /** Notes where the input ends now. */
  WaitingInput(KafkaSettings settings, Cluster cluster) {
    this.settings = settings;
    this.ends = endsOf(settings.topics().events(), cluster);
  }

  private static @Nullable Map<TopicPartition, Long> endsOf(String topic, Cluster cluster) {
    try {
      return cluster.ends(cluster.partitions(List.of(topic)), IsolationLevel.READ_UNCOMMITTED);
    } catch (UnknownTopicOrPartitionException e) {
      return Map.of();
    } catch (AuthorizationException e) {
      return null;
    }
  }

  /**
   * Returns how many of them are still not journaled, or {@link LeftOut#UNKNOWN}. A daemon at work
   * has had the time of the reading to take them in.
   *
   * @param offsetsLost the record is a copy, or the group's offsets have expired
   * @param until null to count events of any time
   */
  long unjournaled(boolean offsetsLost, @Nullable Instant until) {
    if (ends != null && ends.values().stream().allMatch(end -> end == 0)) {
      return 0;
    } else if (ends == null || offsetsLost) {
      return LeftOut.UNKNOWN;
    }
    Map<TopicPartition, Long> read = DecidedOffsets.reached(settings);
    if (ends.entrySet().stream()
        .allMatch(end -> read.getOrDefault(end.getKey(), 0L) >= end.getValue())) {
      return 0;
    }
    try (TopicReader reader = TopicReader.open(settings, settings.topics().events())) {
      return count(reader, read, ends, until == null ? Long.MAX_VALUE : until.toEpochMilli());
    } catch (BrokerException e) {
      return LeftOut.UNKNOWN;
    }
  }

  /**
   * Offsets alone would not do: the marker of a transaction takes one, and so does what it aborts.
   */
  private static long count(
      TopicReader reader,
      Map<TopicPartition, Long> read,
      Map<TopicPartition, Long> ends,
      long until) {
    long count = 0;
    for (Map.Entry<TopicPartition, Long> readable : reader.endOffsets().entrySet()) {
      TopicPartition partition = readable.getKey();
      long end = ends.getOrDefault(partition, 0L);
      // What lies behind an open transaction cannot be read, by us or by the daemon.
      count += Math.max(0, end - readable.getValue());
      reader.narrow(partition, read.getOrDefault(partition, 0L), end);
    }
    for (var record = reader.next();
        record != null && count < LeftOut.MAX_UNJOURNALED;
        record = reader.next()) {
      count += record.timestamp() <= until ? 1 : 0;
    }
    return Math.min(count, LeftOut.MAX_UNJOURNALED);
  }
}
