package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.format.Text;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A snapshot as a servers table and a jobs table, in two files or one below the other. */
public final class SnapshotCsv {
  private static final Set<ColumnRole> SERVER_ROLES = EnumSet.of(ColumnRole.ID, ColumnRole.SERVER);
  private static final Set<ColumnRole> JOB_ROLES =
      EnumSet.of(ColumnRole.ID, ColumnRole.JOB, ColumnRole.SERVER);
  private static final Set<String> TOTALS = Set.of("total", "totals", "sum", "grandtotal");

  private record Sheet(Header header, List<Row> rows) {}

  private final InputOptions options;
  private @Nullable Sheet servers;
  private @Nullable Sheet jobs;

  public SnapshotCsv(InputOptions options) {
    this.options = options;
  }

  /** Reads the one or two tables in a file. */
  public void add(Source source) {
    Rows rows = new Rows(source);
    Sheet sheet = null;
    for (Row row; (row = rows.next()) != null; ) {
      if (sheet != null && sheet.header.repeatedBy(row)) {
        continue;
      }
      if (sheet == null || row.isHeader()) {
        while (sheet != null
            && !sheet.rows.isEmpty()
            && isTitle(sheet.rows.get(sheet.rows.size() - 1))) {
          sheet.rows.remove(sheet.rows.size() - 1);
        }
        sheet = begin(new Header(source.name(), row, rows.delimiter()));
      } else if (sheet.rows.size() == InputLimits.MAX_ITEMS) {
        throw sheet.header.fault(
            row, -1, "more than the limit of " + InputLimits.MAX_ITEMS + " rows");
      } else {
        sheet.rows.add(row);
      }
    }
  }

  /** A lone word may as well be an id whose amounts are missing, which must not pass unseen. */
  private static boolean isTitle(Row row) {
    return row.filled() == 1 && String.join("", row.cells()).matches("(?is).*(\\s|jobs|servers).*");
  }

  private Sheet begin(Header header) {
    Sheet sheet = new Sheet(header, new ArrayList<>());
    if (header.has(ColumnRole.TIME)) {
      throw header.fault(
          "has a time column, so it is a log and not a snapshot; see minmove replay");
    }
    // A table of ids and amounts alone may be either; after the servers, it is of new jobs.
    boolean bare =
        header.has(ColumnRole.ID) && !header.hasAny(InventoryFields.SERVER_FORM.fields());
    boolean ofJobs =
        holdsJobs(header)
            || (bare
                && servers != null
                && !header.source().toLowerCase(Locale.ROOT).contains("servers"));
    Sheet earlier = ofJobs ? jobs : servers;
    if (earlier != null) {
      throw header.fault(
          "is a second "
              + (ofJobs ? "jobs" : "servers")
              + " table, after that in "
              + earlier.header.source()
              + "; a snapshot has one of each, and the jobs table is the one with a server column");
    }
    if (ofJobs) {
      header.allowOnly("a jobs table", JOB_ROLES, InventoryFields.JOB_FORM.fields());
    } else {
      header.allowOnly("a servers table", SERVER_ROLES, InventoryFields.SERVER_FORM.fields());
    }
    if (header.has(ColumnRole.ID)
        ? header.has(ColumnRole.JOB)
        : ofJobs && !header.has(ColumnRole.JOB)) {
      throw header.fault("a jobs table needs one column named id or job");
    }
    if (ofJobs) {
      jobs = sheet;
    } else {
      servers = sheet;
    }
    return sheet;
  }

  private static boolean holdsJobs(Header header) {
    return (header.has(ColumnRole.ID) && header.has(ColumnRole.SERVER))
        || header.has(ColumnRole.JOB)
        || header.hasAny(InventoryFields.JOB_FORM.fields());
  }

  /** Returns "servers" or "jobs" while that table is missing, and null once both are there. */
  public @Nullable String missing() {
    return servers == null ? "servers" : jobs == null ? "jobs" : null;
  }

  /** Returns the snapshot, once no table is missing. */
  public Problem build() {
    Header serverColumns = requireNonNull(servers).header;
    Header jobColumns = requireNonNull(jobs).header;
    serverColumns.skipRemarks(Set.of(), servers.rows, options.warnings());
    Set<DecimalMark> proved = EnumSet.noneOf(DecimalMark.class);
    serverColumns.collectMarks(servers.rows, proved);
    jobColumns.collectMarks(jobs.rows, proved);
    ProblemDraft problem = new ProblemDraft();
    DecimalMark mark = serverColumns.decimalMark(options.decimalMark(), proved);
    for (Row row : servers.rows) {
      problem.add(server(serverColumns, row, mark), serverColumns.source(), row.line());
    }
    // Without a server column, a column of words may be just that under another name.
    if (jobColumns.has(ColumnRole.SERVER)) {
      jobColumns.skipRemarks(problem.resources(), jobs.rows, options.warnings());
    }
    jobColumns.matchResources(problem.resources(), jobs.rows);
    mark = jobColumns.decimalMark(options.decimalMark(), proved);
    for (Row row : jobs.rows) {
      problem.add(job(jobColumns, row, mark), jobColumns.source(), row.line());
    }
    return problem.build();
  }

  private static Server server(Header header, Row row, DecimalMark mark) {
    String id = id(header, row, ColumnRole.SERVER);
    Resources capacity = amounts(header, row, Amount.CAPACITY, mark);
    return InventoryFields.SERVER_FORM.whole(
        header
            .fields(row, mark)
            .put(InventoryFields.ID, id)
            .put(InventoryFields.CAPACITY, capacity));
  }

  private static Job job(Header header, Row row, DecimalMark mark) {
    String id = id(header, row, ColumnRole.JOB);
    String server = row.cell(header.column(ColumnRole.SERVER));
    Resources load = amounts(header, row, Amount.LOAD, mark);
    return InventoryFields.JOB_FORM.whole(
        header
            .fields(row, mark)
            .put(InventoryFields.ID, id)
            .put(InventoryFields.LOAD, load)
            .put(InventoryFields.SERVER, server.isEmpty() ? null : server));
  }

  private static String id(Header header, Row row, ColumnRole named) {
    header.checkWidth(row);
    ColumnRole role = header.has(ColumnRole.ID) ? ColumnRole.ID : named;
    String id = header.required(row, role, Scalars::id);
    boolean placed =
        named == ColumnRole.JOB && !row.cell(header.column(ColumnRole.SERVER)).isEmpty();
    if (!placed && TOTALS.contains(Vocabulary.fold(id).replace(":", ""))) {
      throw header.fault(
          row, header.column(role), Text.quote(id) + " looks like a row of totals; remove it");
    }
    return id;
  }

  private static Resources amounts(Header header, Row row, Amount kind, DecimalMark mark) {
    Resources amounts = header.resources(row, kind, mark);
    if (amounts.size() == 0) {
      throw header.fault(row, -1, "every resource is empty; write 0 if that is meant");
    }
    return amounts;
  }
}
