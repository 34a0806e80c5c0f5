package dev.minmove.solver.groups;

import java.util.List;

/**
 * Jobs that are to reach a server in one wave: one job, or a bundle.
 *
 * @param stopSuggested whether the search, which knows fewer rules, would stop them on the way
 */
record Leg(List<Integer> jobs, int to, boolean stopSuggested) {
  /** Returns the job by which the jobs of this leg are known. */
  int leader() {
    return jobs.get(0);
  }

  Leg towards(int server) {
    return new Leg(jobs, server, stopSuggested);
  }
}
