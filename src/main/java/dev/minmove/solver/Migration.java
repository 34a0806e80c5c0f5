package dev.minmove.solver;

/** The one way in which a job can move. Neither applies to a job on a DOWN server. */
public enum Migration {
  /** It is never stopped. */
  LIVE,
  /** It is always moved with a stop. */
  RESTART
}
