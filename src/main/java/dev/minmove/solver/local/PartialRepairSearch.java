package dev.minmove.solver.local;

import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.ResumableSearch;
import dev.minmove.solver.model.WorkBudget;

/**
 * Repairs one trouble at a time, so that there is a good partial repair if no full one is found.
 * Each attempt may rearrange the legal servers, and is undone unless all of them end legal.
 */
public final class PartialRepairSearch implements ResumableSearch {
  private static final int FIRST_STEPS = 8;

  private final Placement placement;
  private final Instance instance;
  private final long[] leastLeaving;
  private final Incumbent incumbent;
  private final WorkBudget budget;
  private final ChainSearch search;
  private RepairTasks troubles;
  private int pass;
  private int next;
  private int repaired;
  private int serverOnTrial = Instance.NOWHERE;
  private long stepsLeft;

  /** Goes on from a placement in which only legal servers have gained a job. */
  public PartialRepairSearch(
      Placement placement, long[] leastLeaving, Incumbent incumbent, WorkBudget budget) {
    this.placement = placement;
    this.leastLeaving = leastLeaving;
    this.incumbent = incumbent;
    this.budget = budget;
    instance = placement.instance();
    search = new ChainSearch(placement, leastLeaving, budget);
    for (int server = 0; server < instance.servers(); server++) {
      search.setInPlay(server, instance.keeps(server) && placement.legal(server));
    }
    troubles = RepairTasks.of(placement);
  }

  /** Returns how often every remaining trouble has been tried; each pass tries harder. */
  public int passes() {
    return pass;
  }

  @Override
  public boolean useful() {
    return !incumbent.exists();
  }

  @Override
  public void advance() {
    if (stepsLeft == 0) {
      startAttempt();
    } else if (search.solved()) {
      placement.commit();
      stepsLeft = 0;
      if (++repaired == troubles.count() && placement.complete()) {
        incumbent.offer(placement.servers());
      }
    } else if (--stepsLeft == 0) {
      undoAttempt();
    } else {
      search.step();
    }
  }

  /** Returns each job's server in the partial repair. */
  public int[] finish() {
    if (stepsLeft > 0) {
      undoAttempt();
    }
    return placement.servers();
  }

  private void startAttempt() {
    if (next == troubles.count()) {
      troubles = RepairTasks.of(placement);
      budget.spend(instance.jobs() + 20L * troubles.count());
      next = 0;
      pass++;
      repaired = 0;
      return;
    }
    placement.begin();
    int[] jobs = troubles.jobs();
    int[] servers = troubles.servers();
    // The worst servers come last here: the same room repairs several mild ones.
    boolean started =
        next < jobs.length
            ? startOnJob(jobs[next])
            : startOnServer(servers[troubles.count() - 1 - next]);
    next++;
    if (!started) {
      undoAttempt();
    }
  }

  private boolean startOnJob(int job) {
    serverOnTrial = Instance.NOWHERE;
    allow(instance.cost(job), 0);
    return search.force(job);
  }

  private boolean startOnServer(int server) {
    serverOnTrial = server;
    int[] jobs = placement.jobsOn(server).toArray();
    allow(leastLeaving[server], jobs.length);
    for (int job : jobs) {
      if (placement.misplaced(job) && !search.force(job)) {
        return false;
      }
    }
    search.setInPlay(server, true);
    return true;
  }

  private void allow(long leastCost, int jobs) {
    stepsLeft = ((long) FIRST_STEPS << Math.min(2 * pass, 30)) + jobs;
    search.setCeiling(
        placement.cost() + leastCost + (long) (2 * (pass + 1) * search.typicalCost()));
  }

  private void undoAttempt() {
    stepsLeft = 0;
    placement.rollBack(search::refresh);
    if (serverOnTrial != Instance.NOWHERE) {
      search.setInPlay(serverOnTrial, false);
    }
  }
}
