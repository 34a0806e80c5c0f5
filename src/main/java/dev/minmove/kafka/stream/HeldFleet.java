package dev.minmove.kafka.stream;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.view.FleetSummary;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A fleet in the memory of the task that decides for it. */
final class HeldFleet {
  final String id;
  final Fleet fleet;

  /** Guards the fleet and {@link #commit}. Fair, or a busy stream would keep readers out. */
  final Lock lock = new ReentrantLock(true);

  /** Tells whether the latest change was committed. Null until an entry has been applied. */
  @Nullable CompletableFuture<Boolean> commit;

  // The rest belongs to the stream thread.
  final WaitingEntries waiting;
  @Nullable CatchUp catchUp;

  /** Its latest search was a long one. */
  boolean slow;

  /** A tick of the daemon's is on its way through the journal. */
  boolean tickSent;

  private final FleetSummary restored;

  HeldFleet(Fleet fleet, WaitingEntries waiting) {
    this.id = fleet.id();
    this.fleet = fleet;
    this.waiting = waiting;
    this.restored = fleet.summary();
  }

  /**
   * Returns whether the restored state already holds this entry. The journal is read anew when
   * Kafka has let the group's offsets expire, after a week without any instance.
   */
  boolean hasSeen(JournalEntry entry, long offset) {
    return offset <= restored.journalOffset() && !entry.arrival().isAfter(restored.clock());
  }

  /** Returns the time from which a tick would end the backlog or fire a timer, or null. */
  @Nullable Instant tickDue() {
    lock.lock();
    try {
      return catchUp == null ? fleet.nextTimer() : catchUp.since();
    } finally {
      lock.unlock();
    }
  }
}
