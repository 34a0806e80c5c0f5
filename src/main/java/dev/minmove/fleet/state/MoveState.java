package dev.minmove.fleet.state;

/** Where one move is in its life. A completed move is forgotten. */
public enum MoveState {
  /** Part of a plan that has not been published. */
  PROPOSED,
  /** Published; its wave has not begun. */
  WAITING,
  /** Published, and its wave may have begun. */
  UNDER_WAY,
  /** Withdrawn while it may have been under way, so it still holds room on its target. */
  HOLDING,
  /** Withdrawn or timed out, and remembered only for a late report. */
  LAPSED,
  /** Reported as failed, and remembered so that another way is taken. */
  FAILED;

  /** Returns whether the fleet is judged as if the move had been made. */
  public boolean isPlanned() {
    return this == PROPOSED || isOpen();
  }

  /** Returns whether the active plan waits for the move's report. */
  public boolean isOpen() {
    return this == WAITING || this == UNDER_WAY;
  }
}
