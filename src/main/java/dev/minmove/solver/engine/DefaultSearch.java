package dev.minmove.solver.engine;

import dev.minmove.solver.bound.InfeasibilityChecks;
import dev.minmove.solver.bound.OverloadBound;
import dev.minmove.solver.bound.SpreadBound;
import dev.minmove.solver.local.CostDescent;
import dev.minmove.solver.local.GreedyRepair;
import dev.minmove.solver.local.OrderedRelief;
import dev.minmove.solver.local.Placement;
import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SearchOutcome;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.pattern.BranchAndPrice;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The default search. A greedy pass and the overload bound settle most fleets. Otherwise local
 * search, which finds repairs, takes turns with branch and price, which also proves.
 */
public final class DefaultSearch {
  private static final int DESCENT_SHARE = 4;
  private static final int PATTERN_SHARE = 8;
  private static final int PARTIAL_SHARE = 1;

  /** Making a partial repair cheaper ends when this much work has gained nothing. */
  private static final long PATIENCE_WITH_PARTIAL_REPAIR = 2_000_000;

  /** Up to this size, a second greedy pass in another order is too cheap to leave out. */
  private static final int MOST_JOBS_FOR_SECOND_PASS = 1_000;

  private final Instance instance;
  private final WorkBudget budget;
  private final Incumbent incumbent;
  private final Placement placement;
  private final long[] leastLeaving;
  private @Nullable PartialRepairSearch partialSearch;

  private DefaultSearch(Instance instance, WorkBudget budget, Consumer<int[]> improved) {
    this.instance = instance;
    this.budget = budget;
    incumbent = new Incumbent(instance, budget, improved);
    placement = new Placement(instance);
    leastLeaving = new long[instance.servers()];
    budget.spend(2L * instance.jobs() * (4 + instance.resources()));
  }

  /**
   * Searches until its repair is proved minimal, none is proved to exist, or the budget is spent.
   *
   * @param improved is given each full repair that is cheaper than those before; it may spend from
   *     the budget, and must not change the array
   */
  public static SearchOutcome search(
      Instance instance, WorkBudget budget, Consumer<int[]> improved) {
    return new DefaultSearch(instance, budget, improved).search();
  }

  /**
   * Returns the cheapest repair found that costs less than {@code toBeat}, or null. It spends
   * nothing on dearer ones, or on proving that none costs less than {@code least}, which the caller
   * knows.
   */
  public static int @Nullable [] between(
      Instance instance, long least, long toBeat, WorkBudget budget) {
    DefaultSearch search = new DefaultSearch(instance, budget, unused -> {});
    search.incumbent.narrow(least, toBeat);
    SearchOutcome outcome = search.search();
    return outcome.complete() ? outcome.target() : null;
  }

  private SearchOutcome search() {
    GreedyRepair.repair(placement, GreedyRepair.budget(instance, budget));
    if (placement.complete()) {
      incumbent.offer(placement.servers());
    } else if (takesAnyRepair() && instance.jobs() <= MOST_JOBS_FOR_SECOND_PASS) {
      Placement relief = OrderedRelief.of(instance, 0, 0, budget);
      if (relief.complete()) {
        incumbent.offer(relief.servers());
      }
    }
    long overloadBound = boundByOverloads();
    if (!incumbent.exists() && InfeasibilityChecks.exist(instance, budget)) {
      incumbent.raiseBound(Incumbent.NONE);
    }
    improve(() -> false);
    if (incumbent.exists()) {
      return new SearchOutcome(incumbent.target(), true, incumbent.lowerBound(), false);
    }
    if (incumbent.settled()) {
      return new SearchOutcome(placement.servers(), false, overloadBound, true);
    }
    int[] partial = partialSearch == null ? placement.servers() : partialSearch.target();
    return new SearchOutcome(partial, false, incumbent.lowerBound(), false);
  }

  private boolean takesAnyRepair() {
    return incumbent.cost() == Incumbent.NONE;
  }

  private long boundByOverloads() {
    long bound = SpreadBound.of(instance, placement::brokenAtFirst);
    for (int job = 0; job < instance.jobs(); job++) {
      bound += instance.home(job) == Instance.NOWHERE ? instance.cost(job) : 0;
    }
    for (int server = 0; server < instance.servers(); server++) {
      if (placement.brokenAtFirst(server)) {
        leastLeaving[server] = budget.exhausted() ? 1 : OverloadBound.of(instance, server, budget);
        bound += leastLeaving[server];
      }
    }
    incumbent.raiseBound(bound);
    return bound;
  }

  private void improve(BooleanSupplier enough) {
    int[] start = placement.servers().clone();
    long onePass = (long) instance.jobs() * (1 + instance.resources());
    WorkShares shares = new WorkShares(budget);
    shares.add(
        DESCENT_SHARE, 0, () -> new CostDescent(instance, start, leastLeaving, incumbent, budget));
    if (instance.jobs() <= BranchAndPrice.MAX_JOBS && !instance.isVast()) {
      shares.add(PATTERN_SHARE, 5 * onePass, () -> new BranchAndPrice(instance, incumbent, budget));
    }
    if (takesAnyRepair()) {
      shares.add(
          PARTIAL_SHARE,
          20 * onePass + 20_000,
          () -> partialSearch = new PartialRepairSearch(instance, start, incumbent, budget));
    }
    shares.runUntil(() -> incumbent.settled() || enough.getAsBoolean());
  }

  /** Returns an assignment that leaves the same jobs on the broken servers, at no higher cost. */
  public static int[] cheapen(Instance instance, int[] partial, WorkBudget budget) {
    budget.spend(50L * instance.jobs());
    if (budget.exhausted()) {
      return partial;
    }
    RepairedPart remainder = new RepairedPart(instance, partial);
    long[] lastGain = {budget.work()};
    DefaultSearch engine =
        new DefaultSearch(remainder.instance(), budget, unused -> lastGain[0] = budget.work());
    engine.incumbent.offer(remainder.repair());
    engine.boundByOverloads();
    engine.improve(() -> budget.work() > lastGain[0] + PATIENCE_WITH_PARTIAL_REPAIR);
    return remainder.inWholeFleet(engine.incumbent.target());
  }
}
