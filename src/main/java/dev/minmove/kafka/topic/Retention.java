package dev.minmove.kafka.topic;

import dev.minmove.format.value.Durations;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * How long the record is kept: the journal, plans, notices and checkpoints.
 *
 * @param period null for ever
 */
public record Retention(@Nullable Duration period) {
  public static final Retention FOR_EVER = new Retention(null);

  Map<String, String> settings() {
    return Map.of(
        TopicConfig.RETENTION_MS_CONFIG,
        period == null ? "-1" : String.valueOf(period.toMillis()),
        TopicConfig.RETENTION_BYTES_CONFIG,
        "-1");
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
