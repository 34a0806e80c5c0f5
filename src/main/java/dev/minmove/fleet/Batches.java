package dev.minmove.fleet;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.StateRecord.BatchState;
import dev.minmove.fleet.state.StateRecord.OpenBatch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Which producers have asked the fleet to wait for more events before it plans. Each source has a
 * batch of its own.
 */
final class Batches {
  /** A batch that keeps going times out too, after this many times {@code batchTimeout}. */
  private static final int LONGEST = 15;

  /** One more than this times the oldest out. */
  private static final int MOST_OPEN = 64;

  /** The source of the events that name none. */
  static final String NO_SOURCE = "";

  private final FleetContext context;
  private final NavigableMap<String, OpenBatch> open = new TreeMap<>();

  /** Since when batches have kept the fleet from deciding. */
  private long heldSince = FleetClock.NONE;

  Batches(FleetContext context) {
    this.context = context;
  }

  boolean isOpen() {
    return !open.isEmpty();
  }

  /** Takes an entry, and returns whether it ended a batch. */
  boolean take(JournalEntry entry) {
    String source = sourceOf(entry);
    if (!entry.event().more()) {
      return endsBatch(entry) && close(source);
    }
    long now = context.now();
    OpenBatch old = open.get(source);
    heldSince = isOpen() || context.isEngineOne() ? heldSince : now;
    open.put(source, new OpenBatch(source, old == null ? now : old.openedAt(), now));
    return false;
  }

  private static String sourceOf(JournalEntry entry) {
    return requireNonNullElse(entry.event().source(), NO_SOURCE);
  }

  /**
   * Ends the batches that are overdue, and returns their sources. An entry may still be the late
   * last event of its own.
   */
  List<String> timeOut(JournalEntry entry, boolean retry) {
    if (open.isEmpty()) {
      return List.of();
    }
    Event event = entry.event();
    boolean last =
        !retry && !event.more() && endsBatch(entry) && event.change().type() != EventType.TICK;
    List<String> overdue = new ArrayList<>(0);
    for (OpenBatch batch : open.values()) {
      if (!entry.backlog()
          && deadline(batch) <= context.now()
          && !(last && batch.source().equals(sourceOf(entry)))) {
        overdue.add(batch.source());
      }
    }
    if (open.size() > MOST_OPEN && overdue.isEmpty()) {
      overdue.add(
          Collections.min(open.values(), Comparator.comparingLong(OpenBatch::openedAt)).source());
    }
    overdue.forEach(this::close);
    return overdue;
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
      case MOVE_COMPLETED, MOVE_FAILED, MOVE_PROGRESSED, PLAN_APPROVED, PLAN_REJECTED, POLICY_SET ->
          false;
    };
  }

  private boolean close(String source) {
    boolean closed = open.remove(source) != null;
    heldSince = isOpen() ? heldSince : FleetClock.NONE;
    return closed;
  }

  /**
   * Returns whether the fleet is to decide now that a batch has ended, and takes it that it does.
   * Batches that overlap without end give way once they have held it for {@code batchTimeout}, and
   * all those have ended that were open when it last decided.
   */
  boolean giveWay() {
    if (!isOpen()) {
      return true;
    }
    if (context.now() - heldSince < context.policy().batchTimeout().toMillis()
        || open.values().stream().anyMatch(batch -> batch.openedAt() <= heldSince)) {
      return false;
    }
    heldSince = context.now();
    return true;
  }

  /** Returns when the next batch times out. */
  long deadline() {
    long next = FleetClock.NEVER;
    for (OpenBatch batch : open.values()) {
      next = Math.min(next, deadline(batch));
    }
    return next;
  }

  private long deadline(OpenBatch batch) {
    long timeout = context.policy().batchTimeout().toMillis();
    return Math.min(batch.extendedAt() + timeout, batch.openedAt() + LONGEST * timeout);
  }

  /** Takes over from the engine before this one, which had one batch. */
  void upgrade() {
    heldSince = isOpen() ? context.now() : FleetClock.NONE;
  }

  BatchState save() {
    OpenBatch unnamed =
        open.getOrDefault(NO_SOURCE, new OpenBatch(NO_SOURCE, FleetClock.NONE, FleetClock.NONE));
    return new BatchState(
        unnamed.openedAt(),
        unnamed.extendedAt(),
        List.copyOf(open.tailMap(NO_SOURCE, false).values()),
        heldSince);
  }

  void restore(BatchState saved) {
    if (saved.openedAt() != FleetClock.NONE) {
      open.put(NO_SOURCE, new OpenBatch(NO_SOURCE, saved.openedAt(), saved.extendedAt()));
    }
    saved.named().forEach(batch -> open.put(batch.source(), batch));
    heldSince = saved.heldSince();
  }
}
