package dev.minmove.solver.paper;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Ledger;
import java.util.ArrayList;
import java.util.List;

/** An assignment in which some jobs are committed to their server; the rest are still at home. */
final class PaperNode {
  private final Instance instance;

  private final int[] server;
  private final boolean[] committed;
  private final Ledger ledger;
  private final List<IntList> committedTo = new ArrayList<>();
  private long cost;

  PaperNode(Instance instance) {
    this.instance = instance;

    server = instance.homes();
    committed = new boolean[instance.jobs()];
    ledger = Ledger.empty(instance);
    for (int each = 0; each < instance.servers(); each++) {
      committedTo.add(new IntList());
    }
  }

  Instance instance() {
    return instance;
  }

  /** Returns every job's server. The array is live. */
  int[] servers() {
    return server;
  }

  boolean committed(int job) {
    return committed[job];
  }

  /** Returns the jobs committed to a server. */
  IntList committedTo(int target) {
    return committedTo.get(target);
  }

  /** Returns a server's room beside its committed jobs. */
  long room(int target, int resource) {
    return instance.keeps(target) ? ledger.free(target, resource) : 0;
  }

  /** Returns the cost of the moves so far. */
  long cost() {
    return cost;
  }

  /** Returns whether a job may be on a server beside the jobs committed to it. */
  boolean fits(int job, int target) {
    return ledger.hasPlace(job, target) && instance.allows(job, target);
  }

  void commit(int job, int target) {
    server[job] = target;
    committed[job] = true;
    committedTo(target).add(job);
    ledger.add(job, target);
    cost += costOfCommitment(job);
  }

  /** Takes back the latest commitment, which must be this job's. */
  void release(int job) {
    ledger.remove(job, server[job]);
    cost -= costOfCommitment(job);
    committedTo(server[job]).removeLast();
    committed[job] = false;
    server[job] = instance.home(job);
  }

  private long costOfCommitment(int job) {
    return server[job] == instance.home(job) ? 0 : instance.cost(job);
  }

  /** Returns whether the uncommitted jobs can all stay at home. */
  boolean isRepair() {
    IntList tried = new IntList();
    boolean legal = true;
    for (int job = 0; job < server.length && legal; job++) {
      if (!committed[job]) {
        legal = server[job] != Instance.NOWHERE && fits(job, server[job]);
        if (legal) {
          commit(job, server[job]);
          tried.add(job);
        }
      }
    }
    while (!tried.isEmpty()) {
      release(tried.removeLast());
    }
    return legal;
  }
}
