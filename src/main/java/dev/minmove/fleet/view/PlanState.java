package dev.minmove.fleet.view;

/** Where a plan is in its life. Each change of state is a notice. */
public enum PlanState {
  AWAITING_APPROVAL,
  /** Made in shadow mode, and never published. */
  SHADOWED,
  ACTIVE,
  COMPLETED,
  SUPERSEDED,
  REJECTED,
  EXPIRED
}
