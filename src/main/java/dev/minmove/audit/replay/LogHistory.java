package dev.minmove.audit.replay;

import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.file.EventLog;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A plain event log as a journal. An event's offset is its place in the file, from 0, and it
 * arrives at the greatest time that its fleet has had so far.
 */
public final class LogHistory implements History {
  /** Enough for the servers and jobs of a large fleet. */
  private static final int MAX_AHEAD = 250_000;

  private final EventLog log;
  private final Map<String, Instant> clocks = new HashMap<>();
  private final Deque<Event> ahead = new ArrayDeque<>();
  private long offset;

  /** Takes over a log. */
  public LogHistory(EventLog log) {
    this.log = log;
  }

  @Override
  public @Nullable Item next() {
    Event event = ahead.isEmpty() ? log.next() : ahead.remove();
    if (event == null) {
      return null;
    }
    Instant clock = clocks.get(event.fleet());
    Instant time = event.time();
    if (time != null && (clock == null || time.isAfter(clock))) {
      clock = time;
    } else if (clock == null) {
      clock = firstTime(event.fleet());
    }
    clocks.put(event.fleet(), clock);
    return new Item.Journaled(
        offset++,
        new JournalEntry(event, clock, JournalEntry.Origin.PRODUCER, /* backlog= */ false));
  }

  /**
   * People leave the time out of the events that set a fleet up. Were those to arrive at the epoch,
   * the first reading would come decades later and set off every timer.
   */
  private Instant firstTime(String fleet) {
    for (Event event : ahead) {
      if (event.time() != null && event.fleet().equals(fleet)) {
        return event.time();
      }
    }
    while (ahead.size() < MAX_AHEAD && !isScrape(ahead.peekLast())) {
      Event event = log.next();
      if (event == null) {
        break;
      }
      ahead.add(event);
      if (event.time() != null && event.fleet().equals(fleet)) {
        return event.time();
      }
    }
    return Instant.EPOCH;
  }

  private static boolean isScrape(@Nullable Event event) {
    return event != null && event.change() instanceof Change.LoadsChanged;
  }

  @Override
  public double progress() {
    return (double) log.bytesRead() / log.size();
  }

  @Override
  public void close() {
    log.close();
  }
}
