package dev.minmove.solver;

/** What is known about a repair. */
public enum Status {
  /** Repairs everything at a cost proved minimal. */
  OPTIMAL,
  /** Repairs everything; the minimum lies between the lower bound and the cost. */
  FEASIBLE,
  /** Proved: no full repair exists. */
  INFEASIBLE,
  /** No full repair was found within the limit, and none was ruled out. */
  UNKNOWN;

  /** Returns whether the moves leave nothing broken. */
  public boolean repairsEverything() {
    return this == OPTIMAL || this == FEASIBLE;
  }
}
