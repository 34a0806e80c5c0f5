package dev.minmove.solver.rules;

/** At most so many of the jobs that have an equal quota may be on one server. */
public interface Quota {
  int most();

  /** Returns what its jobs are called together: "anti-affinity group db". */
  String group();
}
