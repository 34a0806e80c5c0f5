package dev.minmove.solver;

/** Ends a search before its work limit. This is the only way for a clock to reach the solver. */
@FunctionalInterface
public interface Backstop {
  /** Leaves the search to its work limit. */
  Backstop NEVER = work -> false;

  /**
   * Asked at fixed points of the search, some tens of microseconds apart, with ever larger counts.
   * After the first true it is not asked again.
   */
  boolean reached(long work);
}
