package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.draft.ScrapeDraft;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Times;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Readings as a table of time, job and resources. Neighbouring rows of one time are one scrape. */
public final class CsvLog {
  /** How many rows are searched for a number that shows the decimal mark. */
  private static final int SAMPLE = 10_000;

  private static final Set<ColumnRole> ROLES =
      EnumSet.of(ColumnRole.TIME, ColumnRole.JOB, ColumnRole.ID, ColumnRole.FLEET);

  private final Source source;
  private final Rows rows;
  private final Header header;
  private final ColumnRole jobRole;
  private final String defaultFleet;
  private final DecimalMark mark;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private Instant latest = Instant.MIN;
  private boolean warned;
  private int lastSize;

  /**
   * Reads the header.
   *
   * @param resources those of the fleet's servers, or none if they are not known
   */
  public CsvLog(Source source, String defaultFleet, Set<String> resources) {
    this.source = source;
    this.defaultFleet = defaultFleet;
    rows = new Rows(source);
    header = new Header(source.name(), requireNonNull(rows.next()), rows.delimiter());
    header.allowOnly("a log", ROLES, List.of());
    if (!header.has(ColumnRole.TIME) || header.has(ColumnRole.JOB) == header.has(ColumnRole.ID)) {
      throw header.fault("a log needs a column named time and one named job");
    }
    jobRole = header.has(ColumnRole.JOB) ? ColumnRole.JOB : ColumnRole.ID;
    for (Row row; ahead.size() < SAMPLE && (row = rows.next()) != null; ) {
      ahead.add(row);
    }
    header.skipRemarks(resources, ahead, source.options().warnings());
    header.matchResources(resources, ahead);
    Set<DecimalMark> proved = EnumSet.noneOf(DecimalMark.class);
    header.collectMarks(ahead, proved);
    mark = header.decimalMark(source.options().decimalMark(), proved);
  }

  /** Returns whether a CSV file is meant as a log, and not as a table of a snapshot. */
  public static boolean isOne(Source source) {
    Rows.Start start = Rows.start(source);
    return start == null
        || start.header().cells().stream()
            .anyMatch(cell -> Vocabulary.fold(cell).matches("(date|time)+(stamp)?"));
  }

  /** Returns the next scrape, or null at the end. */
  public @Nullable Event next() {
    Row first = take();
    if (first == null) {
      return null;
    }
    Instant time = header.required(first, ColumnRole.TIME, Times::parse);
    String fleet = header.value(first, ColumnRole.FLEET, Scalars::id, defaultFleet);
    warnIfEarlier(time, first);
    ScrapeDraft scrape = new ScrapeDraft(lastSize);
    for (Row row = first; row != null; row = take()) {
      if (!sameScrape(first, row, time)) {
        ahead.addFirst(row);
        break;
      }
      add(row, scrape);
    }
    List<Change.LoadChanged> loads = scrape.build();
    lastSize = loads.size();
    try {
      return EventDraft.withinLimits(
          new Event(fleet, time, null, false, new Change.LoadsChanged(loads)));
    } catch (InputException e) {
      throw e.at(source.name() + ", in the scrape that starts here", first.line(), null);
    }
  }

  private @Nullable Row take() {
    Row row = ahead.isEmpty() ? rows.next() : ahead.removeFirst();
    while (row != null && header.repeatedBy(row)) {
      row = ahead.isEmpty() ? rows.next() : ahead.removeFirst();
    }
    return row;
  }

  private boolean sameScrape(Row first, Row row, Instant time) {
    int fleet = header.column(ColumnRole.FLEET);
    int when = header.column(ColumnRole.TIME);
    return row.cell(fleet).equals(first.cell(fleet))
        && (row.cell(when).equals(first.cell(when))
            || header.required(row, ColumnRole.TIME, Times::parse).equals(time));
  }

  /** A row whose resources are all empty is a gap in the data, and changes nothing. */
  private void add(Row row, ScrapeDraft scrape) {
    header.checkWidth(row);
    Resources load = header.resources(row, Amount.LOAD, mark);
    try {
      if (load.size() > 0) {
        scrape.add(row.cell(header.column(jobRole)), load);
      }
    } catch (InputException e) {
      throw header.fault(row, header.column(jobRole), String.valueOf(e.getMessage()));
    }
  }

  private void warnIfEarlier(Instant time, Row row) {
    if (time.isBefore(latest) && !warned && !header.has(ColumnRole.FLEET)) {
      warned = true;
      source
          .options()
          .warnings()
          .accept(
              Text.printable(source.name())
                  + ", line "
                  + row.line()
                  + ": time goes back; rows are applied in the order of the file, so sort it by time");
    }
    latest = time;
  }
}
