package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.WorkBudget;
import java.util.function.IntPredicate;

/**
 * The first repair: takes from each broken server the smallest job that suffices, or else the most
 * useful one, and puts it where it fits best. It never breaks a legal server, and a server that it
 * cannot repair is left as it was.
 */
public final class GreedyRepair {
  private static final int NO_JOB = Placement.NO_JOB;
  private static final long WORK_GRANTED = 200_000;
  private static final long WORK_GRANTED_PER_JOB = 200;

  private final Placement placement;
  private final Instance instance;
  private final WorkBudget budget;
  private final RoomIndex index;

  private GreedyRepair(Placement placement, WorkBudget budget) {
    this.placement = placement;
    this.budget = budget;
    instance = placement.instance();
    index = new RoomIndex(placement, placement::legal, 0, budget);
  }

  /**
   * Returns a budget that lets a greedy pass end even after the limit, as no relief is no answer.
   */
  public static WorkBudget budget(Instance instance, WorkBudget whole) {
    return whole.stage(WORK_GRANTED + WORK_GRANTED_PER_JOB * instance.jobs(), Long.MAX_VALUE);
  }

  /**
   * Repairs what it can. A repaired server offers room in turn, so it goes round while it gains.
   */
  public static void repair(Placement placement, WorkBudget budget) {
    RepairTasks troubles = RepairTasks.of(placement);
    if (troubles.count() == 0) {
      return;
    }
    GreedyRepair greedy = new GreedyRepair(placement, budget);
    int before;
    do {
      before = troubles.count();
      troubles =
          new RepairTasks(
              greedy.remaining(troubles.jobs(), greedy::place),
              greedy.remaining(troubles.servers(), greedy::repairServer));
    } while (troubles.count() > 0 && troubles.count() < before - before / 8);
  }

  private int[] remaining(int[] troubles, IntPredicate repair) {
    IntList remaining = new IntList();
    for (int trouble : troubles) {
      if (budget.exhausted() || !repair.test(trouble)) {
        remaining.add(trouble);
      }
    }
    return remaining.toArray();
  }

  private boolean place(int job) {
    int target = instance.pinned(job) ? Instance.NOWHERE : index.bestFit(job, server -> true);
    if (target == Instance.NOWHERE) {
      return false;
    }
    placement.move(job, target);
    index.update(target);
    return true;
  }

  private boolean repairServer(int server) {
    placement.begin();
    IntList candidates = new IntList();
    boolean stuck = false;
    for (int job : placement.jobsOn(server).toArray()) {
      if (placement.misplaced(job)) {
        stuck = stuck || !place(job);
      } else if (!instance.pinned(job)) {
        candidates.add(job);
      }
    }
    while (!stuck && !placement.legal(server)) {
      int choice = mostUseful(placement, server, candidates, 0, budget);
      stuck = choice < 0 || budget.exhausted();
      if (!stuck) {
        place(candidates.get(choice));
        candidates.swapRemove(choice);
      }
    }
    if (stuck) {
      placement.rollBack(index::update);
    } else {
      placement.commit(index::update);
      index.update(server);
    }
    return !stuck;
  }

  /**
   * Returns the index of the job that removes most excess for its cost; of equals, the smallest.
   */
  static int mostUseful(
      Placement placement, int server, IntList candidates, int from, WorkBudget budget) {
    Instance instance = placement.instance();
    double excess = placement.excess(server, NO_JOB, NO_JOB);
    int best = -1;
    double bestGain = 0;
    for (int i = from; i < candidates.size(); i++) {
      int job = candidates.get(i);
      double left = placement.excess(server, NO_JOB, job);
      double gain = (left == 0 ? 1.5 * excess : excess - left) / instance.cost(job);
      if (gain > bestGain
          || (gain == bestGain
              && best >= 0
              && placement.size(job) < placement.size(candidates.get(best)))) {
        best = i;
        bestGain = gain;
      }
    }
    budget.spend((candidates.size() - from) * (2L + instance.resources()));
    return best;
  }
}
