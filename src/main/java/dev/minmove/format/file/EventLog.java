package dev.minmove.format.file;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.avro.Container;
import dev.minmove.format.avro.EventReader;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.csv.CsvLog;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.json.JsonInput;
import dev.minmove.format.json.JsonLog;
import dev.minmove.format.platform.PlatformExports;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.solver.Problem;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The events in a file, read one at a time so that memory does not grow with the log: JSON Lines, a
 * JSON array, CSV readings or an Avro container. A snapshot is read as the events that set it up.
 * Every event is checked as it would be on the topic.
 */
public final class EventLog implements AutoCloseable {
  /** The fleet of a snapshot or CSV log for which none is named. */
  public static final String DEFAULT_FLEET = "default";

  private final Source source;
  private final AmountWarnings amounts;
  private final Supplier<@Nullable Event> rest;
  private final Deque<Event> ahead = new ArrayDeque<>();

  private EventLog(Source source, AmountWarnings amounts, Supplier<@Nullable Event> rest) {
    this.amounts = amounts;
    this.source = source;
    this.rest = rest;
  }

  /**
   * Takes over a source.
   *
   * @param defaultFleet for events that name none, and for the starting snapshot
   * @param start a snapshot whose events come first, at the time of the log's first event
   */
  public static EventLog open(
      Source source, @Nullable String defaultFleet, @Nullable Problem start) {
    try {
      AmountWarnings amounts = source.amountWarnings();
      EventLog log = new EventLog(source, amounts, reader(source, amounts, defaultFleet, start));
      if (start != null) {
        log.begin(start, defaultFleet);
      }
      return log;
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  private static Supplier<@Nullable Event> reader(
      Source source,
      AmountWarnings amounts,
      @Nullable String defaultFleet,
      @Nullable Problem start) {
    // A live producer is told of its NaN at once, as on the topic. A recording cannot be taken
    // again.
    if (source.isFileOrPipe()) {
      amounts.allowGaps();
    }
    if (Container.isOne(source)) {
      EventReader events = new EventReader(amounts);
      return new Container<>(
              source,
              (writer, in) ->
                  EventDraft.withinLimits(
                      writer.getFullName().equals(Schemas.JOURNAL_ENTRY.schema().getFullName())
                          ? events.entry(writer, in).event()
                          : events.event(writer, in, defaultFleet)))
          ::next;
    }
    if (source.isEmpty()) {
      source.options().warnings().accept(Text.printable(source.name()) + ": is empty");
    }
    String fleet = Objects.requireNonNullElse(defaultFleet, DEFAULT_FLEET);
    if (!PlatformExports.isOne(source)) {
      Syntax syntax = Syntax.of(source);
      if (syntax == Syntax.JSON && !Syntax.startsSnapshot(source)) {
        return new JsonLog(JsonInput.of(source.text(), source.name(), amounts), defaultFleet)::next;
      }
      if (syntax == Syntax.CSV && CsvLog.isOne(source)) {
        return new CsvLog(
                source, amounts.allowGaps(), fleet, start == null ? List.of() : start.servers())
            ::next;
      }
    }
    return new ArrayDeque<>(
            checked(Snapshots.events(Snapshots.read(source), fleet, null), source.name()))
        ::poll;
  }

  private static List<Event> checked(List<Event> snapshot, String name) {
    try {
      snapshot.forEach(EventDraft::withinLimits);
      return snapshot;
    } catch (InputException e) {
      throw e.at(name, 0, null);
    }
  }

  /**
   * A first scrape ends the snapshot's batch, so that no plan is made for loads that it replaces.
   */
  private void begin(Problem start, @Nullable String defaultFleet) {
    Event first = rest.get();
    String fleet =
        defaultFleet != null ? defaultFleet : first != null ? first.fleet() : DEFAULT_FLEET;
    ahead.addAll(
        checked(
            Snapshots.events(start, fleet, first == null ? null : first.time()),
            "the starting snapshot"));
    if (first == null) {
      return;
    }
    if (!ahead.isEmpty()
        && first.fleet().equals(fleet)
        && first.change() instanceof Change.LoadsChanged) {
      Event last = ahead.removeLast();
      ahead.add(last.withMore(true));
    }
    ahead.add(first);
  }

  /** Returns the next event, or null at the end. */
  public @Nullable Event next() {
    Event event = ahead.isEmpty() ? rest.get() : ahead.removeFirst();
    if (event == null) {
      amounts.finish();
    }
    return event;
  }

  /** Returns how much of {@link #size} has been read. Safe to call from any thread. */
  public long bytesRead() {
    return source.bytesRead();
  }

  /** Returns the size of the file as stored, or -1 if it is not known. */
  public long size() {
    return source.size();
  }

  @Override
  public void close() {
    source.close();
  }
}
