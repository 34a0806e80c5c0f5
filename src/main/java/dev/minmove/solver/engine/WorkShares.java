package dev.minmove.solver.engine;

import dev.minmove.solver.model.ResumableSearch;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shares the work among searches in proportion to their shares and their promise. Each is built when its first turn comes. */
final class WorkShares {
  private static final class Seat {
    private final Supplier<ResumableSearch> factory;
    private final int share;
    private @Nullable ResumableSearch worker;
    
/** The work done, for each share that it had at the time. */
private double spent;

    Seat(Supplier<ResumableSearch> factory, int share, long wait) {
      this.factory = factory;
      this.share = share;
      spent = (double) wait;
    }
  }

  private final List<Seat> seats = new ArrayList<>();
  private final WorkBudget budget;

  WorkShares(WorkBudget budget) {
    this.budget = budget;
  }

  /** Adds a search that joins once the others have done {@code wait} work for each share. */
  void add(int share, long wait, Supplier<ResumableSearch> factory) {
    seats.add(new Seat(factory, share, wait));
  }

  void runUntil(BooleanSupplier done) {
    while (!done.getAsBoolean() && !budget.exhausted()) {
      Seat seat = furthestBehind();
      if (seat == null) {
        return;
      }
      long before = budget.work();
      if (seat.worker == null) {
        seat.worker = seat.factory.get();
      } else {
        seat.worker.advance();
      }
      seat.spent += (10 + budget.work() - before) / (seat.share * seat.worker.promise());
    }
  }

  private @Nullable Seat furthestBehind() {
    Seat next = null;
    for (Seat seat : seats) {
      if ((seat.worker == null || seat.worker.useful())
          && (next == null || seat.spent < next.spent)) {
        next = seat;
      }
    }
    return next;
  }
}
