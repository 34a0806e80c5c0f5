package dev.minmove.solver.waves;

/** Moves with a safe order, which it can mend after some of the moves have been changed. */
public interface MoveOrder {
  PendingMoves routes();

  /**
   * Looks for a new order around some servers, and keeps it unless it is worse than the old one.
   *
   * @param servers must include the source and the old and new target of every changed move
   * @return whether it was kept; if not, the caller must take back its changes to the routes
   */
  boolean reorder(int... servers);

  /** Returns the work so far, in the units of a budget. */
  long work();
}
