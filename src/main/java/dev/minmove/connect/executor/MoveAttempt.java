package dev.minmove.connect.executor;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A move that was begun or reported.
 *
 * @param plan the newest that holds it; null if it only undoes a stop
 * @param since only journal entries after this offset can be about it
 * @param heardAt the offset of the journal entry that ended it, or {@link #UNHEARD}
 */
record MoveAttempt(
    MoveRequest order, Phase phase, @Nullable String plan, long since, long heardAt) {
  static final long UNHEARD = Long.MAX_VALUE;

  /** Starts the id of every attempt, and of every event about one. */
  static final String ID_PREFIX = "minmove-";

  enum Phase {
    MOVING,
    HANDED_OVER,
    COMPLETED,
    FAILED
  }

  String job() {
    return order.job();
  }

  boolean isOpen() {
    return phase == Phase.MOVING || phase == Phase.HANDED_OVER;
  }

  /** Returns the id of the event that reports its failure to its plan. */
  String failureId() {
    return order.attempt() + "/" + Integer.toHexString(Objects.hashCode(plan));
  }

  MoveAttempt in(Phase next) {
    return new MoveAttempt(order, next, plan, since, UNHEARD);
  }

  MoveAttempt heard(long offset) {
    return new MoveAttempt(order, phase, plan, since, offset);
  }

  MoveAttempt heldBy(String successor) {
    return new MoveAttempt(order, phase, successor, since, heardAt);
  }
}
