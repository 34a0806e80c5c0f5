package dev.minmove.solver.live;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;

/**
 * Repairs by ejection chains that are live by construction: room is made on a target first, by
 * moves that never lead back to a server of the chain, and only then does the job go there.
 */
final class ChainBuilder {
  /** How many targets a job tries to make room on, by the depth of the whole chain. */
  private static final int[] TARGETS_AT_DEPTH = {0, 64, 12, 5, 3};

  private static final int FITS_COMPARED = 64;

  private final LiveMoveTrail trail;
  private final Instance instance;
  private final Ledger occupancy;
  private final WorkBudget budget;
  private final boolean[] inChain;
  private long untilWork;
  private int width;
  private int cursor;

  ChainBuilder(LiveMoveTrail trail, WorkBudget budget) {
    this.trail = trail;
    this.budget = budget;
    instance = trail.instance();
    occupancy = trail.occupancy();
    inChain = new boolean[instance.servers()];
  }

  /** Repairs what it can, short chains first, so that a hopeless trouble holds up no other. */
  void repair(long workLimit) {
    untilWork = budget.work() + workLimit;
    for (int depth = 0; depth < TARGETS_AT_DEPTH.length && !spent(); ) {
      int before = trail.length();
      width = TARGETS_AT_DEPTH[depth];
      pass(depth);
      // A server that has been repaired may have room for what did not fit before.
      depth = trail.length() > before ? 0 : depth + 1;
    }
  }

  private void pass(int depth) {
    for (int job : trail.unplacedJobs()) {
      relocate(job, depth);
    }
    for (int server : trail.brokenServers()) {
      inChain[server] = true;
      for (int job : trail.jobsOn(server)) {
        if (occupancy.misplaced(job, server) && !instance.pinned(job)) {
          relocate(job, depth);
        }
      }
      makeLegal(server, depth);
      inChain[server] = false;
    }
  }

  /** Moves jobs off a server until it is legal, or else changes nothing. */
  private boolean makeLegal(int server, int depth) {
    int start = trail.length();
    while (!occupancy.legal(server)) {
      if (spent() || !evictOne(server, depth)) {
        trail.rewindTo(start);
        return false;
      }
    }
    return true;
  }

  private boolean evictOne(int server, int depth) {
    int[] jobs = trail.jobsOn(server);
    budget.spend(40 + jobs.length * (20 + 4L * instance.resources()));
    int[] helpful =
        Arrays.stream(jobs)
            .filter(job -> !instance.pinned(job) && relief(job, server) > 0)
            .toArray();
    for (int job : Sorting.by(helpful, each -> reluctance(each, server))) {
      if (relocate(job, depth)) {
        return true;
      }
    }
    return false;
  }

  /** First come the jobs that suffice, cheap and small; then those that do most for their cost. */
  private double reluctance(int job, int server) {
    occupancy.remove(job, server);
    boolean suffices = occupancy.legal(server);
    occupancy.add(job, server);
    return suffices
        ? -1 / (instance.cost(job) + occupancy.share(job, server) / instance.resources())
        : instance.cost(job) / relief(job, server);
  }

  private double relief(int job, int server) {
    double relief =
        occupancy.misplaced(job, server) || occupancy.crowdedSeat(job, server) != null ? 1 : 0;
    for (int resource = 0; resource < instance.resources(); resource++) {
      long excess = -occupancy.free(server, resource);
      if (excess > 0) {
        relief += Math.min(1, (double) instance.load(job, resource) / excess);
      }
    }
    return relief;
  }

  private boolean relocate(int job, int depth) {
    if (spent()) {
      return false;
    }
    int target = bestFit(job);
    if (target == Instance.NOWHERE && depth > 0) {
      target = makeRoom(job, depth);
    }
    if (target != Instance.NOWHERE) {
      trail.move(job, target);
    }
    return target != Instance.NOWHERE;
  }

  private int bestFit(int job) {
    int best = Instance.NOWHERE;
    double least = Double.MAX_VALUE;
    int tried = 0;
    for (int found = 0; tried < inChain.length && found < FITS_COMPARED; tried++) {
      cursor = cursor + 1 == inChain.length ? 0 : cursor + 1;
      if (trail.mayMove(job, cursor) && !inChain[cursor]) {
        found++;
        double misfit = misfit(job, cursor, 1);
        if (misfit < least) {
          best = cursor;
          least = misfit;
        }
      }
    }
    budget.spend(2L * tried);
    return best;
  }

  /** Returns the server on which room was made, if any. */
  private int makeRoom(int job, int depth) {
    IntList allowed = new IntList();
    for (int server = 0; server < inChain.length; server++) {
      if (!inChain[server]
          && instance.mayEnter(job, server)
          && occupancy.spread().fits(job, trail.place(job), server)) {
        allowed.add(server);
      }
    }
    int[] targets = Sorting.by(allowed.toArray(), server -> misfit(job, server, -1));
    budget.spend(30L * inChain.length);
    for (int server : Arrays.copyOf(targets, Math.min(width, targets.length))) {
      inChain[server] = true;
      occupancy.add(job, server);
      boolean made = makeLegal(server, depth - 1);
      occupancy.remove(job, server);
      inChain[server] = false;
      if (made && occupancy.spread().fits(job, trail.place(job), server)) {
        return server;
      }
    }
    return Instance.NOWHERE;
  }

  /** Returns the shares of capacity that a job would leave free (sign 1) or exceed (sign -1). */
  private double misfit(int job, int server, int sign) {
    double sum = 0;
    for (int resource = 0; resource < instance.resources(); resource++) {
      long left = occupancy.free(server, resource) - instance.load(job, resource);
      sum += Math.max(0, sign * left) / (1.0 + instance.capacity(server, resource));
    }
    return sum;
  }

  private boolean spent() {
    return budget.exhausted() || budget.work() >= untilWork;
  }
}
