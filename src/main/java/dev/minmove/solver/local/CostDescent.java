package dev.minmove.solver.local;

import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.ResumableSearch;
import dev.minmove.solver.model.WorkBudget;

/** Looks for a full repair, and then again and again for one that is cheaper than the best. */
public final class CostDescent implements ResumableSearch {
  /** A stride is halved after this many steps, plus those allowed for each move that it spans. */
  private static final int LEAST_STEPS = 500;

  private static final int STEPS_PER_MOVE = 200;

  private final Placement placement;
  private final Instance instance;
  private final Incumbent incumbent;
  private final WorkBudget budget;
  private final ChainSearch search;
  private long costFollowed = Incumbent.NONE;
  private int nextToPlace;

  /** The search aims below the best repair by one of this many parts of the gap to the bound. */
  private long partsOfGap = 16;

  private long stride;
  private long steps;

  /** Starts from a copy of an assignment. Every job must have a server that may take it. */
  public CostDescent(
      Instance instance, int[] start, long[] leastLeaving, Incumbent incumbent, WorkBudget budget) {
    this.instance = instance;
    this.incumbent = incumbent;
    this.budget = budget;
    placement = new Placement(instance);
    search = new ChainSearch(placement, leastLeaving, budget);
    for (int server = 0; server < instance.servers(); server++) {
      search.setInPlay(server, instance.keeps(server));
    }
    goTo(start);
  }

  @Override
  public boolean useful() {
    return true;
  }

  @Override
  public void advance() {
    if (incumbent.cost() < costFollowed) {
      follow();
    }
    while (nextToPlace < instance.jobs() && !placement.misplaced(nextToPlace)) {
      nextToPlace++;
    }
    if (nextToPlace < instance.jobs()) {
      search.force(nextToPlace);
    } else if (search.solved()) {
      incumbent.offer(placement.servers());
    } else {
      search.step();
      if (stride > 1 && ++steps > STEPS_PER_MOVE * stride / search.typicalCost() + LEAST_STEPS) {
        partsOfGap *= 2;
        aim();
      }
    }
  }

  private void follow() {
    costFollowed = incumbent.cost();
    if (incumbent.exists()) {
      goTo(incumbent.target());
    }
    aim();
  }

  /** One unit at a time would spend a large fleet's work on copying repairs. */
  private void aim() {
    stride = Math.max(1, (costFollowed - incumbent.lowerBound()) / partsOfGap);
    steps = 0;
    search.setCeiling(costFollowed - stride);
  }

  private void goTo(int[] target) {
    for (int job = 0; job < target.length; job++) {
      if (placement.serverOf(job) != target[job]) {
        search.move(job, target[job]);
      }
    }
    budget.spend(target.length / 4);
  }
}
