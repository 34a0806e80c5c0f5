package dev.minmove.kafka.checkpoint;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When checkpoints are written.
 *
 * @param enabled false where their topic is missing or may not be written
 * @param every how often a fleet that has changed gets one
 * @param retention for how long Kafka keeps the record; null for ever
 */
public record CheckpointSettings(boolean enabled, Duration every, @Nullable Duration retention) {
  public static final Duration DEFAULT_EVERY = Duration.ofDays(1);
  public static final CheckpointSettings OFF = new CheckpointSettings(false, DEFAULT_EVERY, null);

  /** With a tick and a checkpoint in each third of it, a retention always holds a whole stretch. */
  private static final int PER_RETENTION = 3;

  /** Returns the time between checkpoints, which a short retention shortens. */
  Duration interval() {
    Duration quiet = longestQuiet();
    return quiet != null && quiet.compareTo(every) < 0 ? quiet : every;
  }

  /** Returns how long a fleet may go without an entry; null for ever. */
  @Nullable Duration longestQuiet() {
    return retention == null ? null : retention.dividedBy(PER_RETENTION);
  }
}
