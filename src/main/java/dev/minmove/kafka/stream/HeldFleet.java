package dev.minmove.kafka.stream;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.kafka.checkpoint.CheckpointSource;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A fleet in the memory of the task that decides for it. */
final class HeldFleet implements CheckpointSource {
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
   * somebody winds the group's offsets back, or they are lost and have no copy.
   */
  boolean hasSeen(JournalEntry entry, long offset) {
    return offset <= restored.journalOffset() && !entry.arrival().isAfter(restored.clock());
  }

  /** Returns whether a tick for this time would end the backlog or fire a timer. */
  boolean needsTick(Instant time) {
    Instant due = catchUp == null ? locked(Fleet::nextTimer) : catchUp.since();
    return due != null && !due.isAfter(time);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public FleetSummary summary() {
    return locked(Fleet::summary);
  }

  @Override
  public boolean isRemoved() {
    return locked(Fleet::isRemoved);
  }

  @Override
  public List<StateRecord> records() {
    return locked(Fleet::records);
  }

  @Override
  public boolean inBacklog() {
    return CatchUp.isAnnounced(catchUp);
  }

  <T extends @Nullable Object> T locked(Function<Fleet, T> use) {
    lock.lock();
    try {
      return use.apply(fleet);
    } finally {
      lock.unlock();
    }
  }
}
