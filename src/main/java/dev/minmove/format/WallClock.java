package dev.minmove.format;

import dev.minmove.fleet.Backstops;
import dev.minmove.solver.Backstop;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Backstops that end a search by the wall clock. They live here because the core reads no clock.
 */
public final class WallClock {
  /** The rest of a time limit is left for ordering the moves. */
  private static final double SEARCH_SHARE = 0.95;

  private WallClock() {}

  /** Returns a backstop for one search, whose time limit starts now. */
  public static Backstop backstop(Duration timeLimit) {
    long start = System.nanoTime();
    long allowedNanos =
        (long) ((timeLimit.getSeconds() * 1e9 + timeLimit.getNano()) * SEARCH_SHARE);
    return work -> System.nanoTime() - start >= allowedNanos;
  }

  /**
   * Returns backstops for one thread. The searches for a journal entry share one time limit, which
   * starts with the first of them.
   */
  public static Backstops backstops() {
    return new Backstops() {
      private @Nullable Backstop shared;

      @Override
      public Backstop start(int search, Duration timeLimit) {
        if (search == 0 || shared == null) {
          shared = backstop(timeLimit);
        }
        return shared;
      }
    };
  }
}
