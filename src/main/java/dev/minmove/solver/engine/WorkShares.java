package dev.minmove.solver.engine;

import dev.minmove.solver.model.ResumableSearch;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares the work among searches in proportion to their shares and their promise. Each is built
 * when its first turn comes.
 */
final class WorkShares {
  private static final class Participant {
    private final Supplier<ResumableSearch> factory;
    private final int share;
    private @Nullable ResumableSearch worker;

    /** The work done, for each share that it had at the time. */
    private double spent;

    Participant(Supplier<ResumableSearch> factory, int share, long wait) {
      this.factory = factory;
      this.share = share;
      spent = (double) wait;
    }
  }

  private final List<Participant> participants = new ArrayList<>();
  private final WorkBudget budget;

  WorkShares(WorkBudget budget) {
    this.budget = budget;
  }

  /** Adds a search that joins once the others have done {@code wait} work for each share. */
  void add(int share, long wait, Supplier<ResumableSearch> factory) {
    participants.add(new Participant(factory, share, wait));
  }

  void runUntil(BooleanSupplier done) {
    while (!done.getAsBoolean() && !budget.exhausted()) {
      Participant participant = furthestBehind();
      if (participant == null) {
        return;
      }
      long before = budget.work();
      if (participant.worker == null) {
        participant.worker = participant.factory.get();
      } else {
        participant.worker.advance();
      }
      participant.spent +=
          (10 + budget.work() - before) / (participant.share * participant.worker.promise());
    }
  }

  private @Nullable Participant furthestBehind() {
    Participant next = null;
    for (Participant participant : participants) {
      if ((participant.worker == null || participant.worker.useful())
          && (next == null || participant.spent < next.spent)) {
        next = participant;
      }
    }
    return next;
  }
}
