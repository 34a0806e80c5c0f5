package dev.minmove.fleet.event;

/** When a planned move counts as made. */
public enum ExecutionMode {
  /** When {@code MoveCompleted} says so. */
  CONFIRMED,
  /** When the plan is issued. */
  ASSUMED,
  /** Never: plans appear only as notices. */
  SHADOW
}
