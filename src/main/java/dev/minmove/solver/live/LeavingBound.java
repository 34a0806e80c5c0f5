package dev.minmove.solver.live;

import dev.minmove.solver.bound.SurplusBound;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;

/** A lower bound on the cost of the jobs that must still leave a server. */
final class LeavingBound {
  private LeavingBound() {}

  /**
   * Misplaced jobs all leave. Of the rest, at least as many leave as it takes to clear any one
   * resource, largest first, and they cost no less than the cheapest; or else those that keeping
   * the quotas takes. A job that fits on the server changes none of this by arriving.
   *
   * @param gone a job that counts as having left, or -1
   */
  static long of(LiveMoveTrail trail, int server, int gone, WorkBudget budget) {
    Instance instance = trail.instance();
    Ledger occupancy = trail.occupancy();
    int[] jobs = trail.jobsOn(server);
    budget.spend(20 + 6L * jobs.length * (2 + instance.resources()));
    long bound = 0;
    int size = 0;
    for (int job : jobs) {
      if (job != gone && occupancy.misplaced(job, server)) {
        bound += instance.cost(job);
      } else if (job != gone) {
        jobs[size++] = job;
      }
    }
    long[] values = new long[size];
    int leaving = 0;
    for (int resource = 0; resource < instance.resources(); resource++) {
      for (int i = 0; i < size; i++) {
        values[i] = instance.load(jobs[i], resource);
      }
      leaving = Math.max(leaving, size - mostThatFit(values, instance.capacity(server, resource)));
    }
    Arrays.setAll(values, i -> instance.cost(jobs[i]));
    Arrays.sort(values);
    long forRoom = Arrays.stream(values, 0, leaving).sum();
    return bound
        + Math.max(forRoom, SurplusBound.of(instance, Arrays.copyOf(jobs, size), instance::cost));
  }

  private static int mostThatFit(long[] loads, long capacity) {
    Arrays.sort(loads);
    int count = 0;
    for (long room = capacity; count < loads.length && loads[count] <= room; count++) {
      room -= loads[count];
    }
    return count;
  }
}
