package dev.minmove.fleet;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.StateRecord.BatchState;

/** Whether producers have asked the fleet to wait for more events before it plans. */
final class Batch {
  /** A batch that keeps going times out too, after this many times {@code batchTimeout}. */
  private static final int LONGEST = 15;

  private final FleetContext context;
  private long openedAt = FleetClock.NONE;
  private long extendedAt = FleetClock.NONE;

  Batch(FleetContext context) {
    this.context = context;
  }

  boolean isOpen() {
    return openedAt != FleetClock.NONE;
  }

  void take(JournalEntry entry) {
    if (entry.event().more()) {
      extendedAt = context.now();
      openedAt = isOpen() ? openedAt : extendedAt;
    } else if (endsBatch(entry)) {
      close();
    }
  }

  /** Returns whether the batch is overdue, and an entry is not simply its late last event. */
  boolean timesOutAt(JournalEntry entry, boolean retry) {
    Event event = entry.event();
    boolean last =
        !retry && !event.more() && endsBatch(entry) && event.change().type() != EventType.TICK;
    return !entry.backlog() && !last && deadline() <= context.now();
  }

  private static boolean endsBatch(JournalEntry entry) {
    return switch (entry.event().change().type()) {
      case SERVER_SET,
          SERVER_REMOVED,
          JOB_SET,
          JOB_REMOVED,
          LOAD_CHANGED,
          LOADS_CHANGED,
          GROUP_SET,
          GROUP_REMOVED,
          UNSEEN_REMOVED,
          FLEET_REMOVED ->
          true;
      case TICK -> entry.origin() == JournalEntry.Origin.PRODUCER;
      case MOVE_COMPLETED, MOVE_PROGRESSED, MOVE_FAILED, PLAN_APPROVED, PLAN_REJECTED, POLICY_SET ->
          false;
    };
  }

  void close() {
    openedAt = FleetClock.NONE;
    extendedAt = FleetClock.NONE;
  }

  long deadline() {
    long timeout = context.policy().batchTimeout().toMillis();
    return isOpen()
        ? Math.min(extendedAt + timeout, openedAt + LONGEST * timeout)
        : FleetClock.NEVER;
  }

  BatchState save() {
    return new BatchState(openedAt, extendedAt);
  }

  void restore(BatchState saved) {
    openedAt = saved.openedAt();
    extendedAt = saved.extendedAt();
  }
}
