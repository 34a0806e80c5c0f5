package dev.minmove.solver.paper;

/** The shape of the search tree. A child commits one more job; jobs are named by their rank. */
enum PaperSpace {
  /** A child commits the next job to any server, its own included. */
  COMMITMENT,

  /** A child moves any later job away from its server, so each assignment is one node. */
  DIFFERENCE;

  /** Returns the rank after the last that a child may commit, given the first. */
  int endOfChoices(int firstRank, int jobs) {
    return this == COMMITMENT ? Math.min(firstRank + 1, jobs) : jobs;
  }

  boolean commitsAtHome() {
    return this == COMMITMENT;
  }
}
