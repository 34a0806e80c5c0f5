package dev.minmove.kafka.daemon;

import dev.minmove.format.InputException;
import dev.minmove.kafka.checkpoint.CheckpointSettings;
import dev.minmove.kafka.topic.Retention;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * This instance's share in the stream.
 *
 * @param instanceId its name in the consumer group; null for the one in the data directory
 * @param standbyReplicas how many other instances keep a copy of each fleet's state
 * @param partitions of each topic that has to be created
 * @param backlogAfter events that have waited this long are applied without planning
 * @param checkpointEvery how often a fleet that has changed is written to the record in full
 * @param retention of the record; null if the operator has not said
 */
public record StreamSettings(
    @Nullable String instanceId,
    int threads,
    int standbyReplicas,
    int partitions,
    Duration backlogAfter,
    Duration checkpointEvery,
    @Nullable Retention retention) {
  private static final Duration SHORTEST_RETENTION = Duration.ofHours(1);

  public static final StreamSettings DEFAULT =
      new StreamSettings(null, 1, 1, 4, Duration.ofMinutes(5));

  public StreamSettings {
    if (instanceId != null && !instanceId.matches("[a-zA-Z0-9][a-zA-Z0-9._-]{0,199}")) {
      throw new InputException(
          "--instance-id must be 1 to 200 letters, digits, '.', '_' or '-', and start with a"
              + " letter or digit");
    }
    requireWithin("--threads", threads, 1, 256);
    requireWithin("--standby-replicas", standbyReplicas, 0, 16);
    requireWithin("--partitions", partitions, 1, 4096);
    if (backlogAfter.compareTo(Duration.ofSeconds(1)) < 0
        || backlogAfter.compareTo(Duration.ofDays(3650)) > 0) {
      throw new InputException("--backlog-after must be from 1s to 3650d");
    }
    if (checkpointEvery.compareTo(Duration.ofSeconds(1)) < 0) {
      throw new InputException("--checkpoint-every must be at least 1s");
    }
    Duration kept = retention == null ? null : retention.period();
    if (kept != null && kept.compareTo(SHORTEST_RETENTION) < 0) {
      throw new InputException(
          "--retention must be at least 1h, or 'forever': journal entries that expire before they are read are lost");
    }
  }

  /** With a checkpoint a day, and the retention left as it is. */
  public StreamSettings(
      @Nullable String instanceId,
      int threads,
      int standbyReplicas,
      int partitions,
      Duration backlogAfter) {
    this(
        instanceId,
        threads,
        standbyReplicas,
        partitions,
        backlogAfter,
        CheckpointSettings.DEFAULT_EVERY,
        null);
  }

  public StreamSettings withRecord(
      Duration otherCheckpointEvery, @Nullable Retention otherRetention) {
    return new StreamSettings(
        instanceId,
        threads,
        standbyReplicas,
        partitions,
        backlogAfter,
        otherCheckpointEvery,
        otherRetention);
  }

  private static void requireWithin(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(
          "%s is %s; it must be from %s to %s".formatted(flag, value, least, most));
    }
  }
}
