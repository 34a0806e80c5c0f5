package dev.minmove.audit.history;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Ends each fleet of a history before its first entry that arrived after a time. Arrivals are not
 * quite in order, so a later entry with an earlier arrival stays out too.
 */
public final class UntilFilter extends ForwardingHistory {
  private final Instant until;

  /** By fleet: the offset of the first entry that is left out. */
  private final Map<String, Long> ends = new HashMap<>();

  private UntilFilter(History history, Instant until) {
    super(history);
    this.until = until;
  }

  /** Returns the history up to a time; for null, all of it. */
  public static History of(History history, @Nullable Instant until) {
    return until == null ? history : new UntilFilter(history, until);
  }

  @Override
  public @Nullable Item next() {
    Item item = super.next();
    while (item instanceof Item.Placed placed && isTooLate(placed)) {
      item = super.next();
    }
    return item;
  }

  private boolean isTooLate(Item.Placed item) {
    if (item instanceof Item.Checkpointed checkpoint) {
      if (coverage().startOf(item.fleet()).isOpenedBy(item)) {
        return false;
      } else if (checkpoint.header().time().isAfter(until)) {
        return true;
      }
    } else if (item instanceof Item.Journaled entry && entry.entry().arrival().isAfter(until)) {
      ends.putIfAbsent(item.fleet(), item.journalOffset());
    }
    return item.journalOffset() >= ends.getOrDefault(item.fleet(), Long.MAX_VALUE);
  }
}
