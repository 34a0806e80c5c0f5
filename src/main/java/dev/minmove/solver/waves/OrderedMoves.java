package dev.minmove.solver.waves;

import dev.minmove.solver.Status;
import dev.minmove.solver.model.SearchOutcome;
import java.util.List;

/** Moves in a safe order, and what is known about them. */
public record OrderedMoves(List<SerialStep> steps, long lowerBound, Ending ending) {
  public OrderedMoves withSteps(List<SerialStep> others) {
    return new OrderedMoves(others, lowerBound, ending);
  }

  /** Returns what is known about a repair that costs this much. */
  public Status status(long cost) {
    return switch (ending) {
      case REPAIRED -> cost == lowerBound ? Status.OPTIMAL : Status.FEASIBLE;
      case NO_REPAIR, NO_LIVE_REPAIR -> Status.INFEASIBLE;
      case NONE_FOUND, NONE_FOUND_LIVE, NO_ORDER_FOUND -> Status.UNKNOWN;
    };
  }

  /** Whether the moves repair everything, and if not, why. */
  public enum Ending {
    REPAIRED,
    /** Proved: no assignment is legal. */
    NO_REPAIR,
    /** Proved: no legal assignment can be reached without a stop. */
    NO_LIVE_REPAIR,
    /** The limit came before any legal assignment was found. */
    NONE_FOUND,
    /** A legal assignment is known, but no way to one without a stop was found. */
    NONE_FOUND_LIVE,
    /** A legal assignment is known, but no waves to one that keep the rules on moving. */
    NO_ORDER_FOUND;

    public static Ending of(SearchOutcome outcome) {
      if (outcome.complete()) {
        return REPAIRED;
      }
      return outcome.infeasible() ? NO_REPAIR : NONE_FOUND;
    }
  }
}
