package dev.minmove.solver;

/** The searches on offer: the default engine, and the four of Fukunaga's paper for comparison. */
public enum Algorithm {
  /** The anytime engine. */
  DEFAULT,
  /** Commitment space, IDA*. */
  COMMITMENT_IDA,
  /** Commitment space, depth-first branch and bound. */
  COMMITMENT_BNB,
  /** Difference space, IDA*. */
  DIFFERENCE_IDA,
  /** Difference space, depth-first branch and bound. */
  DIFFERENCE_BNB
}
