package dev.minmove.kafka.stream;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Shares one stream thread, and its one transaction, among the fleets of all its tasks.
 *
 * <p>Kafka Streams hands a processor many records between two chances to commit, whatever the
 * processor asks. So once a transaction has had its share of work, further entries wait for the
 * next one: it lasts at most that share and one search. Fleets whose searches are slow take turns,
 * and after each such search they pause, while the thread reads on for the others.
 */
final class SearchScheduler {
  private static final long SHARE_NANOS = Duration.ofMillis(200).toNanos();
  private static final long SLOW_NANOS = Duration.ofMillis(50).toNanos();

  /** Slow searches may have four fifths of the thread. */
  private static final int PAUSE_DIVISOR = 4;

  /** Commits that only hurry a plan may have about a tenth of the thread. */
  private static final int EARLY_COMMIT_SPACING = 10;

  private final LongSupplier nanoTime;
  private final Set<HeldFleet> slowInLine = new LinkedHashSet<>();
  private final List<Runnable> afterCommit = new ArrayList<>();
  private long spentNanos;
  private long pauseEnd;
  private long commitStart;
  private long commitNanos;
  private long lastEarlyCommit;

  SearchScheduler(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.pauseEnd = nanoTime.getAsLong();
    this.lastEarlyCommit = pauseEnd;
  }

  boolean mayApply(HeldFleet fleet) {
    if (spentNanos >= SHARE_NANOS) {
      return false;
    }
    return !fleet.slow
        || (nanoTime.getAsLong() - pauseEnd >= 0
            && (slowInLine.isEmpty() || slowInLine.iterator().next().equals(fleet)));
  }

  /** Counts one entry's time, and returns whether the transaction should now be committed. */
  boolean applied(HeldFleet fleet, long elapsedNanos, boolean searched) {
    spentNanos += elapsedNanos;
    if (searched) {
      fleet.slow = elapsedNanos >= SLOW_NANOS;
      slowInLine.remove(fleet);
      if (fleet.slow) {
        pauseEnd = nanoTime.getAsLong() + elapsedNanos / PAUSE_DIVISOR;
        return true;
      }
    }
    return spentNanos >= SHARE_NANOS;
  }

  /**
   * Returns whether a plan may be committed at once, ahead of the commit interval. A commit for
   * every plan would hold a busy thread to a few plans a second, and keep it from polling.
   */
  boolean mayCommitEarly() {
    long now = nanoTime.getAsLong();
    if (now - lastEarlyCommit < EARLY_COMMIT_SPACING * commitNanos) {
      return false;
    }
    lastEarlyCommit = now;
    return true;
  }

  /** Notes that a fleet has entries waiting. One that is in line keeps its place. */
  void join(HeldFleet fleet) {
    if (fleet.slow) {
      slowInLine.add(fleet);
    }
  }

  void leave(HeldFleet fleet) {
    slowInLine.remove(fleet);
  }

  /** The transaction is about to commit; {@code then} runs if it does. */
  void committing(Runnable then) {
    spentNanos = 0;
    if (afterCommit.isEmpty()) {
      commitStart = nanoTime.getAsLong();
    }
    afterCommit.add(then);
  }

  void committed() {
    if (!afterCommit.isEmpty()) {
      commitNanos = nanoTime.getAsLong() - commitStart;
    }
    afterCommit.forEach(Runnable::run);
    afterCommit.clear();
  }
}
