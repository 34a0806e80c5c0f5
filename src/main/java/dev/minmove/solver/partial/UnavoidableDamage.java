package dev.minmove.solver.partial;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.WorkBudget;
import java.util.stream.IntStream;

/**
 * A lower bound on {@link Damage}: that of the jobs which could not move even to an empty server.
 */
final class UnavoidableDamage {
  private final Instance instance;
  private final WorkBudget budget;
  private final Ledger stuck;
  private int cursor;

  private UnavoidableDamage(Instance instance, WorkBudget budget) {
    this.instance = instance;
    this.budget = budget;
    stuck = Ledger.empty(instance);
  }

  static Damage of(Instance instance, WorkBudget budget) {
    UnavoidableDamage bound = new UnavoidableDamage(instance, budget);
    IntStream.Builder stranded = IntStream.builder();
    for (int job = 0; job < instance.jobs(); job++) {
      if (instance.pinned(job) || bound.hasNowhereToGo(job)) {
        bound.stuck.add(job, instance.home(job));
        if (instance.stranded(job)) {
          stranded.add(job);
        }
      }
    }
    return Damage.of(instance, bound.stuck, stranded.build());
  }

  /** The server that could take the last job is the likeliest to take this one. */
  private boolean hasNowhereToGo(int job) {
    for (int tried = 0; tried < instance.servers(); tried++) {
      if (budget.exhausted()
          || (cursor != instance.home(job)
              && stuck.hasPlace(job, cursor)
              && instance.mayEnter(job, cursor))) {
        return false;
      }
      cursor = (cursor + 1) % instance.servers();
      budget.spend(1);
    }
    return true;
  }
}
