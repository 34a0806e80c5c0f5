package dev.minmove.solver.model;

/**
 * A job's share in a quota.
 *
 * @param counter the quota's number in its instance
 * @param weight how many members the job counts as
 */
public record Seat(int counter, int weight, int most) {
  /** Returns by how much the surplus over the limit changes as a count changes. */
  public int surplusChange(int count, int change) {
    return Math.max(0, count + change - most) - Math.max(0, count - most);
  }
}
