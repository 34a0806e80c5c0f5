package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.draft.ScrapeDraft;
import dev.minmove.format.draft.UnitMismatch;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Times;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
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

  private final Source source;
  private final Rows rows;
  private final Sheet sheet;
  private final int timeColumn;
  private final int fleetColumn;
  private final int jobColumn;
  private final AmountColumns loads;
  private final String defaultFleet;
  private final DecimalMark mark;
  private final Deque<Row> ahead;
  private Instant latest = Instant.MIN;
  private boolean warned;
  private int lastSize;

  /** The capacities to hold the first scrape against; none after that. */
  private List<Resources> capacities;

  /**
   * Reads the header.
   *
   * @param servers those of the fleet, or none if they are not known
   */
  public CsvLog(Source source, AmountWarnings amounts, String defaultFleet, List<Server> servers) {
    this.source = source;
    this.defaultFleet = defaultFleet;
    capacities = servers.stream().map(Server::capacity).toList();
    rows = new Rows(source);
    sheet = new Sheet(source, requireNonNull(rows.next()), rows.delimiter(), amounts);
    for (Row row; sheet.rows().size() < SAMPLE && (row = rows.next()) != null; ) {
      if (!sheet.repeatedBy(row)) {
        sheet.rows().add(row);
      }
    }
    ahead = new ArrayDeque<>(sheet.rows());
    if (sheet.has(ColumnRole.SERVER)) {
      throw sheet.fault(
          sheet.column(ColumnRole.SERVER), "is no column of a log; remove or rename it");
    }
    FieldColumns.refuseAll(sheet, "a log");
    String needs = "a log needs a column named time and one named job";
    if (!sheet.has(ColumnRole.TIME)) {
      throw sheet.fault(-1, needs);
    }
    if (sheet.columns(ColumnRole.TIME).size() > 1) {
      throw sheet.repeats(sheet.columns(ColumnRole.TIME).get(1));
    }
    timeColumn = sheet.claim(sheet.column(ColumnRole.TIME));
    fleetColumn = sheet.claim(sheet.column(ColumnRole.FLEET));
    jobColumn = TableJoin.jobColumn(sheet, needs);
    loads = new ResourceMatcher(source.options()).match(sheet, ProblemDraft.resourcesOf(servers));
    Set<DecimalMark> proved = EnumSet.noneOf(DecimalMark.class);
    loads.collectMarks(proved);
    mark = sheet.decimalMark(source.options().decimalMark(), proved);
    sheet.rows().clear();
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
    Instant time = sheet.required(first, timeColumn, Times::parse);
    String fleet =
        first.cell(fleetColumn).isEmpty()
            ? defaultFleet
            : sheet.required(first, fleetColumn, Scalars::id);
    warnIfEarlier(time, first);
    ScrapeDraft scrape = new ScrapeDraft(lastSize);
    for (Row row = first; row != null; row = take()) {
      if (!sameScrape(first, row, time)) {
        ahead.addFirst(row);
        break;
      }
      add(row, scrape);
    }
    List<Change.LoadChanged> readings = scrape.build();
    lastSize = readings.size();
    warnIfOtherUnits(readings);
    try {
      return EventDraft.withinLimits(
          new Event(fleet, time, null, false, new Change.LoadsChanged(readings)));
    } catch (InputException e) {
      throw e.at(source.name() + ", in the scrape that starts here", first.line(), null);
    }
  }

  private @Nullable Row take() {
    Row row = ahead.isEmpty() ? rows.next() : ahead.removeFirst();
    while (row != null && sheet.repeatedBy(row)) {
      row = ahead.isEmpty() ? rows.next() : ahead.removeFirst();
    }
    return row;
  }

  private boolean sameScrape(Row first, Row row, Instant time) {
    return row.cell(fleetColumn).equals(first.cell(fleetColumn))
        && (row.cell(timeColumn).equals(first.cell(timeColumn))
            || sheet.required(row, timeColumn, Times::parse).equals(time));
  }

  /** A row whose resources are all empty is a gap in the data, and changes nothing. */
  private void add(Row row, ScrapeDraft scrape) {
    sheet.checkWidth(row, loads.last());
    Resources load = loads.read(row, Amount.READING, mark);
    try {
      if (load.size() > 0) {
        scrape.add(row.cell(jobColumn), load);
      }
    } catch (InputException e) {
      throw sheet.fault(row, jobColumn, String.valueOf(e.getMessage()));
    }
  }

  private void warnIfOtherUnits(List<Change.LoadChanged> readings) {
    if (!capacities.isEmpty()) {
      for (UnitMismatch mismatch :
          UnitMismatch.find(capacities, readings.stream().map(Change.LoadChanged::load).toList())) {
        sheet.warn(requireNonNull(loads.find(mismatch.resource())).index(), mismatch.describe());
      }
      capacities = List.of();
    }
  }

  private void warnIfEarlier(Instant time, Row row) {
    if (time.isBefore(latest) && !warned && fleetColumn < 0) {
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
