package dev.minmove.solver.model;

import dev.minmove.solver.Backstop;
import org.jspecify.annotations.Nullable;

/**
 * Counts a search's work and says when to stop. A search learns nothing else about its limit, so
 * its steps are the same under any limit and a longer one only adds to them.
 */
public final class WorkBudget {
  private static final long BACKSTOP_INTERVAL = 8_192;

  private final long limit;
  private final Backstop backstop;
  private final long seed;
  private final @Nullable WorkBudget whole;
  private final long granted;
  private long work;
  private long nextBackstopAt;
  private boolean exhausted;

  public WorkBudget(long limit, Backstop backstop) {
    this(limit, backstop, 0);
  }

  public WorkBudget(long limit, Backstop backstop, long seed) {
    this(limit, backstop, seed, null, 0);
  }

  private WorkBudget(
      long limit, Backstop backstop, long seed, @Nullable WorkBudget whole, long granted) {
    this.seed = seed;
    this.limit = limit;
    this.backstop = backstop;
    this.whole = whole;
    this.granted = granted;
  }

  /**
   * Returns a budget for one stage of a search, whose work counts in this one as well.
   *
   * @param granted what the stage may do even if this budget is exhausted
   * @param most what it may do at most
   */
  public WorkBudget stage(long granted, long most) {
    return new WorkBudget(most, Backstop.NEVER, seed, this, granted);
  }

  /** Returns the seed that, with the problem, fixes the search's steps. */
  public long seed() {
    return seed;
  }

  /** Returns random numbers for one part of the search; each part names a stream of its own. */
  public SeededRandom random(int stream) {
    return new SeededRandom(stream + seed * 0x2545f4914f6cdd1dL);
  }

  /** Counts work; one unit is a few array reads and comparisons. Ignored once exhausted. */
  public void spend(long units) {
    if (!exhausted) {
      work += units;
      if (whole != null) {
        whole.spend(units);
      }
    }
  }

  /**
   * Returns whether the search must stop, and from then on always true. Each call counts one unit,
   * so no two calls see the same count: a search whose limit is the count at which another was cut
   * stops at the same call.
   */
  public boolean exhausted() {
    if (!exhausted) {
      work++;
      if (work >= limit) {
        exhausted = true;
      } else if (whole != null) {
        exhausted = whole.exhausted() && work >= granted;
      } else if (work >= nextBackstopAt) {
        nextBackstopAt = work + BACKSTOP_INTERVAL;
        exhausted = backstop.reached(work);
      }
    }
    return exhausted;
  }

  /** Ends a stage now. */
  public void giveUp() {
    exhausted = true;
  }

  /** Returns the work so far. */
  public long work() {
    return work;
  }

  /** Returns the work to report: as a limit, it makes the search take the same steps again. */
  public long reproducingLimit() {
    return exhausted ? work : work + 1;
  }
}
