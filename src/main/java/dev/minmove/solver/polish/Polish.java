package dev.minmove.solver.polish;

import dev.minmove.solver.LoadForecast;
import dev.minmove.solver.waves.Ordering;

/**
 * Improves a repair at equal cost. Its work has a cap that depends on the number of moves alone, so
 * the result is the same whatever ended the search.
 */
public final class Polish {
  private static final long MOST_WORK = 300_000;
  private static final long LEAST_WORK = 2_000;
  private static final long WORK_PER_PAIR_OF_MOVES = 50;

  private Polish() {}

  /** Looks for fewer stops, then for more headroom and fewer waves; returns the work done. */
  public static long apply(Ordering ordering) {
    long moves = ordering.routes().size();
    if (moves == 0) {
      return 0;
    }
    EndState state = new EndState(ordering);
    long before = state.work();
    new FewerStops(state)
        .run(Math.min(MOST_WORK, LEAST_WORK + WORK_PER_PAIR_OF_MOVES * moves * moves));
    new MoreHeadroom(state, MOST_WORK).run();
    return state.work() - before;
  }

  /** Looks for a repair that is less likely to need another. */
  public static void lessenRisk(Ordering ordering, LoadForecast forecast) {
    if (ordering.routes().size() > 0) {
      new LessRisk(new EndState(ordering), forecast).run(4 * MOST_WORK);
    }
  }

  /** Looks for fewer stops alone, for about this much work; returns the work done. */
  public static long removeStops(Ordering ordering, long workLimit) {
    EndState state = new EndState(ordering);
    long before = state.work();
    new FewerStops(state).run(workLimit);
    return state.work() - before;
  }
}
