package dev.minmove.format.checkpoint;

import dev.minmove.fleet.output.Decision;
import java.time.Instant;

/**
 * What a fleet was told and decided since a checkpoint. It tells a reader where the fleet's journal
 * goes on, and whether a retention has deleted any of it.
 *
 * @param after the journal offset of that checkpoint; {@link #NONE} if it begins with the fleet
 * @param since the time of that checkpoint, or when the fleet began
 * @param firstOffset that of its first entry; {@link #NONE} while it has none
 */
public record JournalStretch(
    long after, Instant since, long firstOffset, Instant firstArrival, long plans, long notices) {
  public static final long NONE = -1;

  /** Returns a stretch that has no entry yet. */
  public static JournalStretch startingAfter(long checkpointOffset, Instant since) {
    return new JournalStretch(checkpointOffset, since, NONE, Instant.EPOCH, 0, 0);
  }

  public boolean isEmpty() {
    return firstOffset == NONE;
  }

  /** Returns the stretch with one more entry; this very object if that changes nothing. */
  public JournalStretch plus(long offset, Instant arrival, Decision published) {
    if (!isEmpty() && published.plans().isEmpty() && published.notices().isEmpty()) {
      return this;
    }
    return new JournalStretch(
        after,
        since,
        isEmpty() ? offset : firstOffset,
        isEmpty() ? arrival : firstArrival,
        plans + published.plans().size(),
        notices + published.notices().size());
  }
}
