package dev.minmove.solver.polish;

import dev.minmove.solver.LoadForecast;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.SerialStep;
import dev.minmove.solver.waves.Timetable;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Improves a repair at equal cost. */
public final class Polish {
  private static final long MOST_WORK = 300_000;
  private static final long LEAST_WORK = 2_000;
  private static final long WORK_PER_PAIR_OF_MOVES = 50;

  /** Shortening may take this share of the search's work on top, even when the budget is spent. */
  private static final int SEARCH_WORK_PER_UNIT = 10;

  /** Shortening ends when it has gained nothing in this much work for each move and wave. */
  private static final long PATIENCE = 1_000;

  private final Timetable table;
  private final EndState state;
  private final WorkBudget budget;
  private long charged;

  private Polish(Timetable table, WorkBudget budget) {
    this.table = table;
    this.budget = budget;
    state = new EndState(table);
  }

  /**
   * Returns the steps of a repair of equal cost, with their waves: first the least time stopped,
   * then the fewest waves, then the least risk or the most headroom.
   */
  public static List<SerialStep> finish(
      Instance instance,
      List<SerialStep> steps,
      @Nullable LoadForecast forecast,
      WorkBudget budget) {
    if (steps.isEmpty() || SerialStep.parksAJob(steps)) {
      return steps;
    }
    Polish polish = new Polish(new Timetable(instance, steps), budget);
    polish.shorten();
    polish.table.demand(false, Double.POSITIVE_INFINITY);
    if (forecast == null) {
      new MoreHeadroom(polish.state, MOST_WORK).run();
    } else {
      new LessRisk(polish.state, forecast).run(4 * MOST_WORK);
    }
    polish.table.lightenStops(MOST_WORK);
    polish.table.postponeStops(MOST_WORK);
    return polish.table.steps();
  }

  /** Returns the same moves with their waves. */
  public static List<SerialStep> timed(Instance instance, List<SerialStep> steps) {
    Timetable table = new Timetable(instance, steps);
    table.postponeStops(MOST_WORK);
    return table.steps();
  }

  private void shorten() {
    long moves = table.routes().size();
    long granted = Math.max(MOST_WORK, budget.work() / SEARCH_WORK_PER_UNIT);
    long patience = PATIENCE * moves * Math.min(Math.min(moves, 16), table.length().waves() - 1);
    ShorterPlan walk = new ShorterPlan(table, state);
    walk.shortenStops(patience, within(granted / 2));
    // A fleet that was repaired at once is not held up for long by a walk that gains nothing.
    long atFirst =
        table.length().wavesStopped() > 0 ? patience : Math.max(patience / 8, budget.work() / 16);
    walk.shorten(atFirst, patience, within(state.work() + granted / 2));
  }

  /** Work beyond what is granted comes out of the budget, while that lasts. */
  private BooleanSupplier within(long granted) {
    charged = granted;
    return () -> {
      if (state.work() < granted) {
        return true;
      }
      budget.spend(state.work() - charged);
      charged = state.work();
      return !budget.exhausted();
    };
  }

  /** Looks for fewer stops, for work that depends on the moves alone; returns the work done. */
  public static long removeStops(Ordering ordering) {
    long moves = ordering.routes().size();
    return removeStops(
        ordering, Math.min(MOST_WORK, LEAST_WORK + WORK_PER_PAIR_OF_MOVES * moves * moves));
  }

  /** Looks for fewer stops, for about this much work; returns the work done. */
  public static long removeStops(Ordering ordering, long workLimit) {
    if (ordering.stops() == 0) {
      return 0;
    }
    EndState state = new EndState(ordering);
    long before = state.work();
    new FewerStops(ordering, state).run(workLimit);
    return state.work() - before;
  }
}
