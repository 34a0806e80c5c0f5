package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Sorting;

/**
 * What is wrong with a placement, in pieces that are repaired wholly or not at all.
 *
 * @param jobs those without a server, or on one that must be emptied; largest first
 * @param servers those that may keep jobs but break a rule; worst first
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RepairTasks(int[] jobs, int[] servers) {
  static RepairTasks of(Placement placement) {
    Instance instance = placement.instance();
    IntList jobs = new IntList();
    for (int job = 0; job < instance.jobs(); job++) {
      int server = placement.serverOf(job);
      if (server == Instance.NOWHERE || (!instance.keeps(server) && !instance.pinned(job))) {
        jobs.add(job);
      }
    }
    IntList servers = new IntList();
    for (int server = 0; server < instance.servers(); server++) {
      if (instance.keeps(server) && !placement.legal(server)) {
        servers.add(server);
      }
    }
    return new RepairTasks(
        Sorting.by(jobs.toArray(), job -> -placement.size(job)),
        Sorting.by(
            servers.toArray(),
            server -> -placement.excess(server, Placement.NO_JOB, Placement.NO_JOB)));
  }

  int count() {
    return jobs.length + servers.length;
  }
}
