package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.LoadHistory;
import dev.minmove.solver.Job;
import dev.minmove.solver.LoadForecast;
import dev.minmove.solver.Problem;

/**
 * Tells the solver how the jobs of a problem have varied, so that it can choose a repair that
 * lasts.
 */
record RememberedLoads(Inventory inventory, Problem problem) implements LoadForecast {
  @Override
  public double mean(int index, String resource) {
    Job job = problem.jobs().get(index);
    JobEntry entry = inventory.job(job.id());
    return entry == null
        ? (double) job.load().thousandths(resource)
        : LoadHistory.mean(entry, resource);
  }

  @Override
  public double variance(int index, String resource) {
    JobEntry entry = inventory.job(problem.jobs().get(index).id());
    return entry == null ? 0 : LoadHistory.variance(entry, resource);
  }
}
