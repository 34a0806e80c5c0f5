package dev.minmove.solver.engine;

import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.ResumableSearch;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.partial.PartialRepair;

/** Works on a partial repair, ever harder, for as long as there is no full one. */
final class PartialRepairSearch implements ResumableSearch {
  private static final long FIRST_WORK = 100_000;
  private static final int FIRST_STEPS = 8;

  private final Instance instance;
  private final Incumbent incumbent;
  private final WorkBudget budget;
  private final PartialRepair best;
  private int[] incomplete;
  private int turns;

  PartialRepairSearch(Instance instance, int[] start, Incumbent incumbent, WorkBudget budget) {
    this.instance = instance;
    this.incumbent = incumbent;
    this.budget = budget;
    best = new PartialRepair(instance, budget);
    best.offer(start);
    incomplete = start;
  }

  @Override
  public boolean useful() {
    return !incumbent.exists();
  }

  @Override
  public void advance() {
    int effort = 1 << Math.min(turns / 2, 16);
    if (turns++ % 2 == 0) {
      best.relieve(FIRST_STEPS * effort, (FIRST_WORK + 50L * instance.jobs()) * effort);
    } else {
      best.refine(FIRST_WORK / 4 * effort);
    }
    // What a pass finds as the budget ends, a longer run might never see.
    if (!best.damage().isNone()) {
      incomplete = best.target();
    } else if (!budget.exhausted()) {
      incumbent.offer(best.target());
    }
  }

  /** Returns each job's server in the best partial repair. */
  int[] target() {
    return incomplete;
  }
}
