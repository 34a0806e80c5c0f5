package dev.minmove.solver.model;

/** A search that takes turns with others. */
public interface ResumableSearch {
  /** Goes on for a short while, from where it left off. */
  void advance();

  /** Returns whether another turn could achieve anything now. */
  boolean useful();
}
