package dev.minmove.connect.executor;

import java.time.Duration;

/**
 * A fleet's executor, as the connection file describes it.
 *
 * @param timeout for each move and each stop
 * @param maxParallel of a wider wave, the other moves wait their turn
 */
public record ExecutorSettings(String type, Platform platform, Duration timeout, int maxParallel) {
  public static final Duration DEFAULT_TIMEOUT = Duration.ofHours(1);
  public static final int DEFAULT_MAX_PARALLEL = 256;

  private static final Duration LONGEST_LOOK = Duration.ofMinutes(2);

  public ExecutorSettings(String type, Platform platform) {
    this(type, platform, DEFAULT_TIMEOUT, DEFAULT_MAX_PARALLEL);
  }

  /** Returns the time for a call that only asks. */
  Duration lookTimeout() {
    return timeout.compareTo(LONGEST_LOOK) < 0 ? timeout : LONGEST_LOOK;
  }
}
