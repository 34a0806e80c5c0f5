package dev.minmove.fleet.view;

/** How far one move of a plan has come. */
public enum MoveProgress {
  /** Its wave has not begun. */
  WAITING,
  /** Its wave has not begun, but its job has been stopped. */
  STOPPED,
  /** Its wave has begun, and it has not been reported. */
  UNDER_WAY,
  COMPLETED,
  FAILED,
  /** It was withdrawn, or it timed out. */
  ABANDONED
}
