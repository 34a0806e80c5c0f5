package dev.minmove.solver.model;

import java.util.function.Consumer;

/** The best full repair so far and the best lower bound: what the searches share. */
public final class Incumbent {
  /** The cost while there is no repair, and the bound once there can be none. */
  public static final long NONE = Long.MAX_VALUE;

  private final Instance instance;
  private final WorkBudget budget;
  private final Consumer<int[]> improved;
  private int[] target;
  private long cost = NONE;
  private long lowerBound;

  public Incumbent(Instance instance, WorkBudget budget, Consumer<int[]> improved) {
    this.instance = instance;
    this.budget = budget;
    this.improved = improved;
    target = instance.homes();
  }

  public boolean exists() {
    return cost != NONE;
  }

  /** Returns each job's server in the best repair. The array is shared: do not change it. */
  public int[] target() {
    return target;
  }

  public long cost() {
    return cost;
  }

  public long lowerBound() {
    return lowerBound;
  }

  /** Returns whether the repair is proved minimal, or none is proved to exist. */
  public boolean settled() {
    return lowerBound >= cost;
  }

  /** Takes a proof that every repair cheaper than the best one costs at least this much. */
  public void raiseBound(long bound) {
    lowerBound = Math.max(lowerBound, Math.min(bound, cost));
  }

  /** Keeps a copy of a full repair if it is the cheapest so far. Not every search sees racks. */
  public void offer(int[] repair) {
    long offered = instance.cost(repair);
    budget.spend(repair.length / 2);
    if (offered < cost && SpreadCounts.at(instance, job -> repair[job]).surplus() == 0) {
      cost = offered;
      target = repair.clone();
      improved.accept(target);
    }
  }
}
