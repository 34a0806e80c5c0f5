package dev.minmove.solver.engine;

import dev.minmove.solver.bound.InfeasibilityChecks;
import dev.minmove.solver.bound.OverloadBound;
import dev.minmove.solver.bound.SpreadBound;
import dev.minmove.solver.local.CostDescent;
import dev.minmove.solver.local.GreedyRepair;
import dev.minmove.solver.local.PartialRepairSearch;
import dev.minmove.solver.local.Placement;
import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SearchOutcome;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.pattern.BranchAndPrice;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The default search. A greedy pass and the overload bound settle most fleets. Otherwise local
 * search, which finds repairs, takes turns with branch and price, which also proves.
 */
public final class DefaultSearch {
  /** Once it is proved that there is no full repair, each later stage gets at most this work. */
  private static final long WORK_ON_PARTIAL_REPAIR = 4_000_000;

  private static final int SALVAGE_PASSES = 3;

  private final Instance instance;
  private final WorkBudget budget;
  private final Incumbent incumbent;
  private final Placement placement;
  private final long[] leastLeaving;
  private @Nullable PartialRepairSearch salvage;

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

  private SearchOutcome search() {
    GreedyRepair.repair(placement, budget);
    if (placement.complete()) {
      incumbent.offer(placement.servers());
    }
    long overloadBound = boundByOverloads();
    if (!incumbent.exists() && !budget.exhausted() && InfeasibilityChecks.exist(instance, budget)) {
      incumbent.raiseBound(Incumbent.NONE);
    }
    improve(Long.MAX_VALUE);
    if (incumbent.exists()) {
      return new SearchOutcome(incumbent.target(), true, incumbent.lowerBound(), false);
    }
    if (incumbent.settled()) {
      return new SearchOutcome(bestPartialRepair(), false, overloadBound, true);
    }
    return new SearchOutcome(partialRepair(), false, incumbent.lowerBound(), false);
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

  private void improve(long untilWork) {
    int[] start = placement.servers().clone();
    long onePass = (long) instance.jobs() * (1 + instance.resources());
    WorkShares turns = new WorkShares(budget);
    turns.add(4, 0, () -> new CostDescent(instance, start, leastLeaving, incumbent, budget));
    if (instance.jobs() <= BranchAndPrice.MAX_JOBS) {
      turns.add(8, 5 * onePass, () -> new BranchAndPrice(instance, incumbent, budget));
    }
    if (!incumbent.exists()) {
      turns.add(1, onePass, this::salvage);
    }
    turns.runUntil(() -> incumbent.settled() || budget.work() > untilWork);
  }

  private PartialRepairSearch salvage() {
    if (salvage == null) {
      salvage = new PartialRepairSearch(placement, leastLeaving, incumbent, budget);
    }
    return salvage;
  }

  private int[] partialRepair() {
    return salvage == null ? placement.servers() : salvage.finish();
  }

  /** Repairs as much as it can, and then makes that as cheap as it can. */
  private int[] bestPartialRepair() {
    long until = budget.work() + WORK_ON_PARTIAL_REPAIR;
    while (!budget.exhausted() && budget.work() < until && salvage().passes() < SALVAGE_PASSES) {
      salvage().advance();
    }
    int[] partial = partialRepair();
    if (placement.spendsOnly(leastLeaving)) {
      return partial;
    }
    budget.spend(50L * instance.jobs());
    if (budget.exhausted()) {
      return partial;
    }
    RepairedPart remainder = new RepairedPart(instance, placement);
    DefaultSearch engine = new DefaultSearch(remainder.instance(), budget, unused -> {});
    engine.incumbent.offer(remainder.repair());
    engine.boundByOverloads();
    engine.improve(budget.work() + WORK_ON_PARTIAL_REPAIR);
    return remainder.inWholeFleet(engine.incumbent.target());
  }
}
