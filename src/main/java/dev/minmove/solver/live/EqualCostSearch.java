package dev.minmove.solver.live;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.polish.Polish;
import dev.minmove.solver.waves.Ordering;

/**
 * Looks for fewer stops among repairs that polishing cannot reach. Only for a repair of proved
 * least cost: otherwise a cheaper one might turn up by luck, and a short limit beat a longer one.
 */
public final class EqualCostSearch {
  private static final int ALTERNATIVES = 5;
  private static final int MOST_JOBS_FOR_EXACT_SEARCH = 32;
  private static final long EXACT_WORK = 200_000;

  private EqualCostSearch() {}

  /** Takes a polished repair and returns one, with what is left of the budget. */
  public static Ordering fewerStops(Ordering cheapest, long cost, WorkBudget budget) {
    Instance instance = cheapest.routes().instance();
    Ordering best = cheapest;
    CycleBreaker alternatives = new CycleBreaker(cheapest, cost, budget, budget.work());
    for (int i = 0; i < ALTERNATIVES && best.stops() > 0 && !budget.exhausted(); i++) {
      Ordering other = alternatives.next(cost + 1);
      if (other != null) {
        budget.spend(Polish.removeStops(other));
        best = other.stops() < best.stops() ? other : best;
      }
    }
    if (best.stops() > 0 && instance.jobs() <= MOST_JOBS_FOR_EXACT_SEARCH && !budget.exhausted()) {
      LiveMoveTrail trail = new LiveMoveTrail(instance);
      new ExactLiveSearch(trail, new WorkBudget(EXACT_WORK, Backstop.NEVER), cost + 1).run();
      // At the least cost no job can have been parked: going straight there would be cheaper.
      if (trail.plan().complete()) {
        best = Ordering.ofLive(instance, trail.plan().steps());
      }
    }
    return best;
  }
}
