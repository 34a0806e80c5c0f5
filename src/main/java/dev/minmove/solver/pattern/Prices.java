package dev.minmove.solver.pattern;

/**
 * What a server is paid for taking in a job of each kind, and pays for giving one up. Prices are
 * whole numbers of ticks, so the bound that they give is exact however they were found.
 */
final class Prices {
  /** With at most {@link BranchAndPrice#MAX_JOBS} jobs, no sum of prices and costs overflows. */
  private static final long HIGHEST = 1L << 44;

  private final Subproblem problem;
  private final long ticksPerCost;
  private final long[] ticks;

  Prices(Subproblem problem) {
    this.problem = problem;
    ticksPerCost = Math.max(16, (1L << 34) / problem.kinds().highestCost());
    ticks = new long[problem.kinds().count()];
  }

  long of(int kind) {
    return ticks[kind];
  }

  /** Sets a price, in units of the highest move cost. */
  void set(int kind, double price) {
    ticks[kind] = Math.max(0, Math.min(HIGHEST, (long) (price * ticksPerUnit() + 0.5)));
  }

  /** Returns the ticks in the highest move cost. */
  double ticksPerUnit() {
    return (double) ticksPerCost * problem.kinds().highestCost();
  }

  long ticks(long cost) {
    return cost * ticksPerCost;
  }

  /** Returns what a server earns by a pattern. */
  long gain(Pattern pattern) {
    long gain = -ticks(pattern.cost());
    for (int i = 0; i < pattern.size(); i++) {
      gain += pattern.change(i) * ticks[pattern.kind(i)];
    }
    return gain;
  }

  /** Returns the least cost that an assignment can have if it is worth at least these ticks. */
  long costAtLeast(long worth) {
    return -Math.floorDiv(-worth, ticks(problem.kinds().costStep())) * problem.kinds().costStep();
  }
}
