package dev.minmove.solver.live;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SearchOutcome;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.polish.Polish;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.OrderedMoves.Ending;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.SerialStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a repair without stops. Each end state that the search reports is made live if it can be,
 * and the best plan is kept, so that a longer limit is never worse. What budget the search leaves
 * goes to alternatives to its last end state, and to an exact search.
 */
public final class LiveSearch {
  private static final long WALK_PER_MOVE = 400;
  private static final long SHORT_CHAINS = 1_000_000;
  private static final long LONG_CHAINS = 20_000_000;
  private static final long WORK_PER_ROUND = 20_000;
  private static final int ROUNDS_BEFORE_EXACT_SEARCH = 20;
  private static final int ROUNDS_AFTER_EXACT_SEARCH = 2_000;

  private final Instance instance;
  private final WorkBudget budget;
  private @Nullable LiveMoveTrail trail;
  private LivePlan best = new LivePlan(List.of(), Long.MAX_VALUE, 0);
  private long lowerBound;
  private long workOnChains;

  private LiveSearch(Instance instance, WorkBudget budget) {
    this.instance = instance;
    this.budget = budget;
  }

  public static OrderedMoves solve(Instance instance, WorkBudget budget, EndStateSearch search) {
    LiveSearch live = new LiveSearch(instance, budget);
    return live.finish(search.run(live::consider));
  }

  private void consider(int[] target) {
    if (toBeat() <= instance.cost(target)) {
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

  private OrderedMoves finish(SearchOutcome outcome) {
    lowerBound = outcome.lowerBound();
    if (outcome.complete()) {
      improve(outcome.target());
    } else if (!outcome.infeasible()) {
      List<SerialStep> steps = LivePartialRepair.towards(instance, outcome.target(), budget);
      return new OrderedMoves(steps, lowerBound, Ending.NONE_FOUND);
    }
    if (best.complete()) {
      return new OrderedMoves(best.steps(), lowerBound, Ending.REPAIRED);
    }
    if (lowerBound == ExactLiveSearch.NO_REPAIR) {
      return new OrderedMoves(best.steps(), outcome.lowerBound(), Ending.NO_LIVE_REPAIR);
    }
    Ending ending = outcome.complete() ? Ending.NONE_FOUND_LIVE : Ending.of(outcome);
    return new OrderedMoves(best.steps(), lowerBound, ending);
  }

  private void improve(int[] target) {
    if (settled()) {
      return;
    }
    long workOfSearch = budget.work() - workOnChains;
    Ordering ordering = order(target);
    CycleBreaker alternatives = new CycleBreaker(ordering, lowerBound, budget, workOfSearch);
    retry(ordering, alternatives, ROUNDS_BEFORE_EXACT_SEARCH);
    if (!settled()) {
      searchExactly();
    }
    if (!settled() && !best.complete()) {
      startAfresh(LONG_CHAINS);
    }
    retry(ordering, alternatives, ROUNDS_AFTER_EXACT_SEARCH);
  }

  private void searchExactly() {
    lowerBound = Math.max(lowerBound, new ExactLiveSearch(trail(), budget, toBeat()).run());
    LivePlan reached = trail().plan();
    if (reached.complete()) {
      offer(reached);
    }
  }

  private void retry(Ordering ordering, CycleBreaker alternatives, int rounds) {
    for (int round = 0; round < rounds && !settled() && !makeLive(ordering); round++) {
      Ordering other = alternatives.next(toBeat());
      if (other != null) {
        makeLive(other);
      }
    }
  }

  /** Returns whether that took no extra move. */
  private boolean makeLive(Ordering ordering) {
    boolean live = walk(ordering, WORK_PER_ROUND);
    if (!live) {
      follow(ordering, WORK_PER_ROUND);
    }
    return live;
  }

  private long toBeat() {
    return best.complete() ? best.cost() : ExactLiveSearch.NO_REPAIR;
  }

  private boolean settled() {
    return lowerBound == ExactLiveSearch.NO_REPAIR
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
      List<SerialStep> steps = ordering.steps();
      offer(new LivePlan(steps, 0, SerialStep.cost(instance, steps)));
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

  /** Most repairs are live as they are found, and never need a trail. */
  private LiveMoveTrail trail() {
    if (trail == null) {
      trail = new LiveMoveTrail(instance);
      budget.spend(6L * instance.jobs());
    }
    return trail;
  }
}
