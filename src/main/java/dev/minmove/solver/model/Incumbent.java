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
  private boolean exists;

  public Incumbent(Instance instance, WorkBudget budget, Consumer<int[]> improved) {
    this.instance = instance;
    this.budget = budget;
    this.improved = improved;
    target = instance.homes();
  }

  /**
   * Before any offer, takes a known bound, and refuses repairs that cost {@code toBeat} or more.
   */
  public void narrow(long least, long toBeat) {
    cost = toBeat;
    raiseBound(least);
  }

  public boolean exists() {
    return exists;
  }

  /** Returns each job's server in the best repair. The array is shared: do not change it. */
  public int[] target() {
    return target;
  }

  /** Returns the cost that a repair must beat: that of the best one, if there is one. */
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
      exists = true;
      target = repair.clone();
      improved.accept(target);
    }
  }
}
