package dev.minmove.fleet.planning;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import java.time.Duration;
import java.util.List;

/**
 * Keeps searching a fleet for which neither a repair nor a proof was found, a few times over and
 * with more work. Each round waits ten times as long as the one before it was allowed to search, so
 * other fleets keep most of the thread.
 */
final class SearchRounds {
  /** The work of each round, in time limits. */
  private static final List<Integer> FACTORS = List.of(2, 4, 8, 8);

  private static final int WAIT = 10;
  private static final long LEAST_WAIT_MILLIS = 1_000;

  private final FleetContext context;
  int done;
  long nextAt = FleetClock.NEVER;

  SearchRounds(FleetContext context) {
    this.context = context;
  }

  boolean isDue() {
    return nextAt <= context.now();
  }

  /** Returns the time limit for the searches of this entry. */
  Duration timeLimit() {
    return timeLimit(isDue() ? done + 1 : 0);
  }

  private Duration timeLimit(int round) {
    return Searches.extended(context.policy(), round == 0 ? 1 : FACTORS.get(round - 1));
  }

  /** Returns whether a round is still to come after the searches of this entry. */
  boolean goesOn() {
    return done + (isDue() ? 1 : 0) < FACTORS.size();
  }

  /**
   * Notes a search that left something to repair, and whether it is still open if that can be done.
   */
  void searched(boolean open) {
    boolean round = isDue();
    boolean more = open && goesOn() && !context.isEngineOne();
    done += round ? 1 : 0;
    if (!more) {
      nextAt = FleetClock.NEVER;
    } else if (round || nextAt == FleetClock.NEVER) {
      nextAt = context.now() + Math.max(LEAST_WAIT_MILLIS, WAIT * timeLimit(done).toMillis());
    }
  }

  /**
   * Other servers or another policy deserve the rounds again. Rounds under way go on, so that they
   * do end.
   */
  void renew() {
    done = nextAt == FleetClock.NEVER ? 0 : done;
  }

  void reset() {
    done = 0;
    nextAt = FleetClock.NEVER;
  }
}
