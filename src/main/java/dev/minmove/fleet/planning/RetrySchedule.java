package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.RetryUrgency;
import dev.minmove.fleet.state.StateRecord.RetryState;
import dev.minmove.solver.Resources;
import java.util.Map;

/**
 * Says when a fleet that a search left unrepaired is worth another. Any load that falls might make
 * the difference, and loads fall all the time, so those searches are rationed by the clock.
 */
final class RetrySchedule {
  /** Urgent changes get this many searches in a row that find nothing, and then wait too. */
  private static final int MAX_HURRIED = 8;

  /** The first wait, in time limits: a hopeless fleet then takes a tenth of its thread at most. */
  private static final int FIRST_WAIT = 10;

  private static final long LEAST_WAIT_MILLIS = 1_000;
  private static final int MAX_DOUBLINGS = 4;

  private final FleetContext context;
  private final ExactSum totalLoad;
  final SearchRounds rounds;
  private boolean stuck;
  private RetryUrgency urgency = RetryUrgency.NONE;
  private long retryAt;
  private int waits;
  private int hurried;

  /** The least total load at any search since the fleet has been stuck. */
  private Resources lowestLoad = Resources.NONE;

  RetrySchedule(FleetContext context, ExactSum totalLoad) {
    this.context = context;
    this.totalLoad = totalLoad;
    rounds = new SearchRounds(context);
  }

  void retryWith(RetryUrgency latest) {
    if (stuck && latest.compareTo(urgency) > 0) {
      urgency = latest;
    }
  }

  /**
   * Returns whether to search now.
   *
   * @param proposed a proposal stands, which drifting loads must not snatch from its approver
   */
  boolean isDue(boolean proposed) {
    if (!stuck || urgency == RetryUrgency.CERTAIN || rounds.isDue()) {
      return true;
    }
    boolean urgent =
        urgency == RetryUrgency.URGENT
            || (urgency == RetryUrgency.DRIFT && !proposed && isNewLow());
    return (urgent && hurried < MAX_HURRIED) || next(proposed) <= context.now();
  }

  /** Returns when a search falls due if nothing more happens. */
  long next(boolean proposed) {
    boolean idle = urgency == RetryUrgency.NONE || (urgency == RetryUrgency.DRIFT && proposed);
    return Math.min(rounds.nextAt, idle ? FleetClock.NEVER : retryAt);
  }

  /** Returns whether a search has already left the fleet unrepaired. */
  boolean isStuck() {
    return stuck;
  }

  private boolean isNewLow() {
    for (int i = 0; i < lowestLoad.size(); i++) {
      if (totalLoad.thousandths(lowestLoad.name(i)) < lowestLoad.thousandths(i)) {
        return true;
      }
    }
    return false;
  }

  /** Notes a search that left something to repair. */
  void searched(boolean foundMoves) {
    if (!stuck || foundMoves) {
      waits = 0;
      hurried = 0;
      lowestLoad = Resources.NONE;
    } else if (retryAt <= context.now()) {
      waits = Math.min(MAX_DOUBLINGS, waits + 1);
      hurried = 0;
    } else {
      hurried = Math.min(MAX_HURRIED, hurried + 1);
    }
    Map<String, Long> lowest = totalLoad.toResources().toThousandths();
    lowestLoad
        .toThousandths()
        .forEach((name, low) -> lowest.computeIfPresent(name, (n, load) -> Math.min(low, load)));
    lowestLoad = Resources.ofThousandths(lowest);
    long first = Math.max(LEAST_WAIT_MILLIS, FIRST_WAIT * context.policy().timeLimit().toMillis());
    stuck = true;
    urgency = RetryUrgency.NONE;
    retryAt = context.now() + (first << waits);
  }

  /** Returns whether the wait between searches is still growing. */
  boolean isFresh() {
    return waits < MAX_DOUBLINGS;
  }

  /** Takes no for an answer, until {@code planTimeout} has passed or something new happens. */
  void rejected() {
    reset();
    stuck = true;
    urgency = RetryUrgency.DRIFT;
    retryAt = context.clock().after(context.policy().planTimeout());
  }

  /** Notes that nothing needs repair. */
  void reset() {
    rounds.reset();
    stuck = false;
    urgency = RetryUrgency.NONE;
    retryAt = 0;
    waits = 0;
    hurried = 0;
    lowestLoad = Resources.NONE;
  }

  RetryState save(boolean deferred) {
    return new RetryState(
        stuck, urgency, retryAt, waits, hurried, lowestLoad, rounds.done, rounds.nextAt, deferred);
  }

  void restore(RetryState saved) {
    stuck = saved.stuck();
    urgency = saved.stir();
    retryAt = saved.retryAt();
    waits = saved.waits();
    hurried = saved.hurried();
    lowestLoad = saved.lowestLoad();
    rounds.done = saved.rounds();
    rounds.nextAt = saved.roundAt();
  }
}
