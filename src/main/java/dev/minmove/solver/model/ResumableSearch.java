package dev.minmove.solver.model;

/** A search that takes turns with others. */
public interface ResumableSearch {
  /** Goes on for a short while, from where it left off. */
  void advance();

  /** Returns whether another turn could achieve anything now. */
  boolean useful();

  /**
   * Returns the part of its share of the work that it has a use for now: above 0, and at most 1.
   */
  default double promise() {
    return 1;
  }
}
