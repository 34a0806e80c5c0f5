package dev.minmove.solver;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to search, and what the moves may do.
 *
 * @param workLimit the steps that the search may take
 * @param allowStops false forbids stopping a job; one may be parked on a third server instead
 * @param maxMovesPerWave how many moves may run at once
 * @param maxMovesPerServer how many of them may leave or enter one server
 * @param seed another seed makes the search take other steps, just as reproducibly; 0 by default
 * @param forecast chooses among repairs that are equally cheap and short; without one, headroom
 *     does
 */
public record SolveOptions(
    long workLimit,
    Algorithm algorithm,
    boolean allowStops,
    int maxMovesPerWave,
    int maxMovesPerServer,
    long seed,
    @Nullable LoadForecast forecast) {
  /** No limit on the moves that run at once. */
  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** The fixed rate at which a time limit becomes a work limit. */
  public static final long WORK_PER_MILLISECOND = 100_000;

  /** Checks the limits. */
  public SolveOptions {
    if (workLimit < 0) {
      throw new IllegalArgumentException("workLimit is " + workLimit + "; it cannot be negative");
    }
    if (maxMovesPerWave < 1 || maxMovesPerServer < 1) {
      throw new IllegalArgumentException(
          "maxMovesPerWave and maxMovesPerServer must be at least 1");
    }
  }

  /** Options with the default seed and no forecast. */
  public SolveOptions(
      long workLimit,
      Algorithm algorithm,
      boolean allowStops,
      int maxMovesPerWave,
      int maxMovesPerServer) {
    this(workLimit, algorithm, allowStops, maxMovesPerWave, maxMovesPerServer, 0, null);
  }

  /** Returns the defaults, with the work limit that stands for this much time. */
  public static SolveOptions within(Duration timeLimit) {
    long work =
        (long) ((timeLimit.getSeconds() * 1e3 + timeLimit.getNano() / 1e6) * WORK_PER_MILLISECOND);
    return new SolveOptions(work, Algorithm.DEFAULT, true, UNLIMITED, UNLIMITED);
  }

  /** Returns these options with another work limit. */
  public SolveOptions withWorkLimit(long limit) {
    return new SolveOptions(
        limit, algorithm, allowStops, maxMovesPerWave, maxMovesPerServer, seed, forecast);
  }

  /** Returns these options with another algorithm. */
  public SolveOptions withAlgorithm(Algorithm other) {
    return new SolveOptions(
        workLimit, other, allowStops, maxMovesPerWave, maxMovesPerServer, seed, forecast);
  }

  /** Returns these options with stops allowed or forbidden. */
  public SolveOptions withAllowStops(boolean allow) {
    return new SolveOptions(
        workLimit, algorithm, allow, maxMovesPerWave, maxMovesPerServer, seed, forecast);
  }

  /** Returns these options with limits on the moves that run at once. */
  public SolveOptions withConcurrency(int perWave, int perServer) {
    return new SolveOptions(workLimit, algorithm, allowStops, perWave, perServer, seed, forecast);
  }

  /** Returns these options with another seed. */
  public SolveOptions withSeed(long other) {
    return new SolveOptions(
        workLimit, algorithm, allowStops, maxMovesPerWave, maxMovesPerServer, other, forecast);
  }

  /** Returns these options with another forecast, or none. */
  public SolveOptions withForecast(@Nullable LoadForecast other) {
    return new SolveOptions(
        workLimit, algorithm, allowStops, maxMovesPerWave, maxMovesPerServer, seed, other);
  }
}
