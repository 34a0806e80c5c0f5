package dev.minmove.kafka.topic;

import dev.minmove.format.value.Durations;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * How long the record is kept: the journal, plans, notices and checkpoints.
 *
 * @param period null for ever
 */
public record Retention(@Nullable Duration period) {
  public static final Retention FOR_EVER = new Retention(null);

  /** Kafka deletes whole segments, and by default closes one only after a week. */
  private static final int SEGMENTS = 10;

  private static final Duration LONGEST_SEGMENT = Duration.ofDays(7);

  Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    settings.put(TopicConfig.RETENTION_BYTES_CONFIG, "-1");
    settings.put(
        TopicConfig.RETENTION_MS_CONFIG, String.valueOf(period == null ? -1 : period.toMillis()));
    if (period != null) {
      long millis = Math.min(period.toMillis() / SEGMENTS, LONGEST_SEGMENT.toMillis());
      settings.put(TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(millis));
    }
    return settings;
  }

  Retention orShorter(Retention other) {
    return period == null || (other.period != null && other.period.compareTo(period) < 0)
        ? other
        : this;
  }

  @Override
  public String toString() {
    return period == null ? "for ever" : "for " + Durations.format(period);
  }
}
