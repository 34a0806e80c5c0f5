package dev.minmove.format.csv;

import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.format.InputException;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.InputLimits;
import dev.minmove.solver.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the tables of a snapshot from one file or several, and tells which is which. */
public final class SnapshotCsv {
  /** What a table's headings say that it lists, from surely servers to surely jobs. */
  private enum Look {
    SERVERS,
    /** Ids and amounts alone. */
    BARE,
    /** An id beside a server: jobs, or servers with two names. */
    PLACED,
    JOBS
  }

  private final InputOptions options;
  private final List<Sheet> sheets = new ArrayList<>();
  private @Nullable Sheet groups;
  private List<String> resourceColumns = List.of();

  public SnapshotCsv(InputOptions options) {
    this.options = options;
  }

  /** Reads the tables in a file. */
  public void add(Source source) {
    Rows rows = new Rows(source);
    AmountWarnings amounts = source.amountWarnings();
    Sheet sheet = null;
    for (Row row; (row = rows.next()) != null; ) {
      if (sheet != null && sheet.repeatedBy(row)) {
        continue;
      }
      if (sheet == null || startsTable(row, sheet.rows())) {
        while (sheet != null
            && !sheet.rows().isEmpty()
            && isTitle(sheet.rows().get(sheet.rows().size() - 1))) {
          sheet.rows().remove(sheet.rows().size() - 1);
        }
        sheet = begin(new Sheet(source, row, rows.delimiter(), amounts));
      } else if (sheet.rows().size() == InputLimits.MAX_ITEMS) {
        throw sheet.fault(row, -1, "more than the limit of " + InputLimits.MAX_ITEMS + " rows");
      } else {
        sheet.rows().add(row);
      }
    }
  }

  /**
   * A row without numbers whose "node" only repeats the row above is an offline node, not a header.
   */
  private static boolean startsTable(Row row, List<Row> above) {
    return row.isHeader()
        && (above.isEmpty()
            || IntStream.range(0, row.cells().size())
                .filter(
                    column -> !row.cell(column).equals(above.get(above.size() - 1).cell(column)))
                .mapToObj(row::cell)
                .anyMatch(
                    cell ->
                        ColumnRole.of(cell).namesRows()
                            || FieldColumns.OF_GROUPS.field(cell) != null));
  }

  /** A lone word may as well be an id whose amounts are missing, which must not pass unseen. */
  private static boolean isTitle(Row row) {
    return row.filled() == 1
        && String.join("", row.cells())
            .matches("(?is).*(\\s|jobs|servers).*|(hosts|nodes|vms|guests|groups):?");
  }

  private Sheet begin(Sheet sheet) {
    if (sheet.has(ColumnRole.TIME)) {
      throw sheet.fault(
          -1, "has a time column, so it is a log and not a snapshot; see minmove replay");
    }
    if (sheet.has(ColumnRole.FLEET)) {
      throw sheet.fault(
          sheet.column(ColumnRole.FLEET), "is no column of a snapshot; remove or rename it");
    }
    if (FieldColumns.OF_GROUPS.areOwnIn(sheet) && !sheet.has(ColumnRole.SERVER, ColumnRole.JOB)) {
      if (groups != null) {
        throw second(sheet, "groups", groups);
      }
      groups = sheet;
    } else if (sheets.size() == 2) {
      throw second(
          sheet,
          look(sheet) == Look.SERVERS ? "servers" : "jobs",
          sheets.get(look(sheet) == Look.SERVERS ? serversIndex() : 1 - serversIndex()));
    } else {
      sheets.add(sheet);
    }
    return sheet;
  }

  private static Look look(Sheet sheet) {
    if (sheet.has(ColumnRole.JOB) || FieldColumns.OF_JOBS.areOwnIn(sheet)) {
      return Look.JOBS;
    }
    if (!sheet.has(ColumnRole.ID, ColumnRole.NAME) || FieldColumns.OF_SERVERS.areOwnIn(sheet)) {
      return Look.SERVERS;
    }
    return sheet.has(ColumnRole.SERVER) ? Look.PLACED : Look.BARE;
  }

  /** Returns which of the two tables lists the servers. */
  private int serversIndex() {
    Sheet first = sheets.get(0);
    Sheet second = sheets.get(1);
    Look look = look(first);
    if (look != look(second)) {
      int index = look.compareTo(look(second)) < 0 ? 0 : 1;
      if (look(sheets.get(index)) == Look.PLACED
          && !listsServersOf(sheets.get(index), sheets.get(1 - index))) {
        throw second(second, "jobs", first);
      }
      return index;
    }
    if (look == Look.BARE) {
      boolean named = isNamedServers(second) && !second.source().equals(first.source());
      if (named && isNamedServers(first)) {
        throw second(second, "servers", first);
      }
      return named ? 1 : 0;
    }
    if (look == Look.PLACED && (listsServersOf(first, second) || listsServersOf(second, first))) {
      return listsServersOf(first, second) ? 0 : 1;
    }
    throw second(second, look == Look.SERVERS ? "servers" : "jobs", first);
  }

  private static boolean isNamedServers(Sheet sheet) {
    return sheet
        .source()
        .substring(sheet.source().lastIndexOf('/') + 1)
        .toLowerCase(Locale.ROOT)
        .contains("servers");
  }

  /**
   * Returns whether a table names each server once, and among them all that the other refers to.
   */
  private static boolean listsServersOf(Sheet servers, Sheet jobs) {
    return !servers.hasHeadingsOf(jobs)
        && servers.identifiesRows(servers.column(ColumnRole.SERVER))
        && servers
            .columns(ColumnRole.SERVER, ColumnRole.ID, ColumnRole.NAME, ColumnRole.ADDRESS)
            .stream()
            .map(key -> servers.cells(key).collect(Collectors.toSet()))
            .anyMatch(
                ids ->
                    jobs.columns(ColumnRole.SERVER).stream()
                        .anyMatch(column -> jobs.cells(column).allMatch(ids::contains)));
  }

  private static InputException second(Sheet sheet, String kind, Sheet earlier) {
    return sheet.fault(
        -1,
        "is a second "
            + kind
            + " table, after that in "
            + earlier.source()
            + "; a snapshot has one of each, and the jobs table is the one with a server column");
  }

  /** Returns "servers" or "jobs" while that table is missing, and null once both are there. */
  public @Nullable String missing() {
    if (sheets.size() == 2) {
      return null;
    }
    if (sheets.isEmpty()) {
      return "servers";
    }
    Sheet only = sheets.get(0);
    return look(only).compareTo(Look.BARE) <= 0 || isNamedServers(only) ? "jobs" : "servers";
  }

  /** Returns whether the jobs name groups, of which there is no table yet. */
  public boolean lacksGroups() {
    return groups == null
        && sheets.stream()
            .anyMatch(
                sheet ->
                    sheet.unread().stream()
                        .anyMatch(
                            column ->
                                FieldColumns.OF_JOBS.field(sheet.heading(column))
                                    == InventoryFields.GROUPS));
  }

  /** Returns the snapshot, once no table is missing. Warnings call it {@code name}. */
  public Problem build(String name) {
    if (sheets.size() < 2) {
      throw new InputException("has no " + missing() + " table").at(name, 0, null);
    }
    int index = serversIndex();
    SnapshotTables tables =
        new SnapshotTables(sheets.get(index), sheets.get(1 - index), groups, options);
    resourceColumns = tables.resourceColumns();
    return tables.read(new ProblemDraft(name, options));
  }

  /** Returns the headings that {@link #build} took as resources. */
  public List<String> resourceColumns() {
    return resourceColumns;
  }
}
