package dev.minmove.kafka.daemon;

import dev.minmove.format.InputException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * This instance's share in the stream.
 *
 * @param instanceId its name in the consumer group; null for the one in the data directory
 * @param standbyReplicas how many other instances keep a copy of each fleet's state
 * @param partitions of each topic that has to be created
 * @param backlogAfter events that have waited this long are applied without planning
 */
public record StreamSettings(
    @Nullable String instanceId,
    int threads,
    int standbyReplicas,
    int partitions,
    Duration backlogAfter) {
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
  }

  private static void requireWithin(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(
          "%s is %s; it must be from %s to %s".formatted(flag, value, least, most));
    }
  }
}
