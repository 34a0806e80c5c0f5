package dev.minmove.solver.live;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.model.Budget;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Outcome;
import dev.minmove.solver.polish.Polish;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.Solution;
import dev.minmove.solver.waves.Solution.Ending;
import dev.minmove.solver.waves.Step;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds a repair without stops. Each end state that the search reports is made live if it can be,
 * and the best plan is kept, so that a longer limit is never worse. What budget the search leaves
 * goes to more attempts on its last end state, and to an exact search.
 */
public final class LiveSearch {
  private static final long WORK_AT_SAME_COST = 200_000;
  private static final int MOST_JOBS_AT_SAME_COST = 32;
  private static final long WALK_PER_MOVE = 400;
  private static final long SHORT_CHAINS = 1_000_000;
  private static final long LONG_CHAINS = 20_000_000;
  private static final long WALK_PER_ROUND = 20_000;
  private static final int ROUNDS_BEFORE_EXACT_SEARCH = 20;
  private static final int ROUNDS_AFTER_EXACT_SEARCH = 2_000;

  private final Instance instance;
  private final Budget budget;
  private @Nullable Trail trail;
  private LivePlan best = new LivePlan(List.of(), Long.MAX_VALUE, 0);
  private long lowerBound;
  private long workOnChains;

  private LiveSearch(Instance instance, Budget budget) {
    this.instance = instance;
    this.budget = budget;
  }

  public static Solution solve(Instance instance, Budget budget, Search search) {
    LiveSearch live = new LiveSearch(instance, budget);
    return live.finish(search.run(live::consider));
  }

  /**
   * On a small fleet, makes a short search for a live repair at the proved least cost. It may move
   * jobs from other servers than the known repair does, which polishing cannot.
   */
  public static Optional<List<Step>> atSameCost(Instance instance, long leastCost) {
    if (instance.jobs() > MOST_JOBS_AT_SAME_COST) {
      return Optional.empty();
    }
    LiveSearch live = new LiveSearch(instance, new Budget(WORK_AT_SAME_COST, Backstop.NEVER));
    live.searchExactly(leastCost + 1);
    return live.best.complete() ? Optional.of(live.polished()) : Optional.empty();
  }

  private void consider(int[] target) {
    if (best.complete() && best.cost() <= instance.cost(target)) {
      return;
    }
    Ordering ordering = order(target);
    if (walk(ordering, WALK_PER_MOVE * ordering.routes().size())) {
      return;
    }
    // Chains are dear, and a search may report hundreds of repairs: they get a third of the work.
    long before = budget.work();
    follow(ordering, 3 * workOnChains <= before ? SHORT_CHAINS : 0);
    if (workOnChains == 0) {
      startAfresh(SHORT_CHAINS + 2L * instance.servers() * ordering.routes().size());
    }
    workOnChains += budget.work() - before;
  }

  private Solution finish(Outcome outcome) {
    lowerBound = outcome.lowerBound();
    if (outcome.complete()) {
      improve(outcome.target());
    } else {
      salvage(outcome);
    }
    if (best.complete()) {
      return new Solution(polished(), lowerBound, Ending.REPAIRED);
    }
    if (lowerBound == ExactSearch.NO_REPAIR) {
      return new Solution(polished(), outcome.lowerBound(), Ending.NO_LIVE_REPAIR);
    }
    Ending ending = outcome.complete() ? Ending.NONE_FOUND_LIVE : Ending.of(outcome);
    return new Solution(polished(), lowerBound, ending);
  }

  private void improve(int[] target) {
    if (settled()) {
      return;
    }
    Ordering ordering = order(target);
    retry(ordering, ROUNDS_BEFORE_EXACT_SEARCH);
    if (!settled()) {
      startAfresh(SHORT_CHAINS);
    }
    if (!settled()) {
      searchExactly(best.complete() ? best.cost() : ExactSearch.NO_REPAIR);
    }
    if (!settled() && !best.complete()) {
      startAfresh(LONG_CHAINS);
    }
    retry(ordering, ROUNDS_AFTER_EXACT_SEARCH);
  }

  private void searchExactly(long toBeat) {
    lowerBound = Math.max(lowerBound, new ExactSearch(trail(), budget, toBeat).run());
    LivePlan reached = trail().plan();
    if (reached.complete()) {
      offer(reached);
    }
  }

  private void retry(Ordering ordering, int rounds) {
    for (int round = 0; round < rounds && !settled(); round++) {
      if (walk(ordering, WALK_PER_ROUND)) {
        return;
      }
      follow(ordering, WALK_PER_ROUND);
    }
  }

  /** Following a partial repair costs little, and so is done even when the budget is spent. */
  private void salvage(Outcome outcome) {
    Ordering ordering = order(outcome.target());
    budget.spend(Polish.removeStops(ordering, WALK_PER_ROUND));
    follow(ordering, ordering.stops() == 0 ? 0 : LONG_CHAINS);
    if (ordering.stops() > 0) {
      startAfresh(LONG_CHAINS);
    }
  }

  private boolean settled() {
    return lowerBound == ExactSearch.NO_REPAIR
        || (best.complete() && best.cost() <= lowerBound)
        || budget.exhausted();
  }

  private Ordering order(int[] target) {
    Ordering ordering = Ordering.of(instance, target);
    budget.spend(ordering.work());
    return ordering;
  }

  /** Looks for a live order of a full repair, or of one that costs the same. */
  private boolean walk(Ordering ordering, long workLimit) {
    budget.spend(Polish.removeStops(ordering, workLimit));
    if (ordering.stops() == 0) {
      List<Step> steps = ordering.steps();
      offer(new LivePlan(steps, 0, Step.cost(instance, steps)));
    }
    return ordering.stops() == 0;
  }

  private void follow(Ordering ordering, long workLimit) {
    trail().rewindTo(0);
    budget.spend(Parking.follow(trail(), ordering.stepsWithStopsFirst()));
    complete(workLimit);
  }

  private void startAfresh(long workLimit) {
    trail().rewindTo(0);
    complete(workLimit);
  }

  private void complete(long workLimit) {
    trail().dropNeedlessMoves();
    new ChainBuilder(trail(), budget).repair(workLimit);
    trail().dropNeedlessMoves();
    offer(trail().plan());
  }

  private void offer(LivePlan plan) {
    budget.spend(instance.servers() + 40L * plan.steps().size());
    if (plan.betterThan(best)) {
      best = plan;
    }
  }

  private List<Step> polished() {
    if (best.parksAJob()) {
      return best.steps();
    }
    Ordering ordering = Ordering.ofLive(instance, best.steps());
    Polish.apply(ordering);
    return ordering.steps();
  }

  /** Most repairs are live as they are found, and never need a trail. */
  private Trail trail() {
    if (trail == null) {
      trail = new Trail(instance);
      budget.spend(6L * instance.jobs());
    }
    return trail;
  }
}
