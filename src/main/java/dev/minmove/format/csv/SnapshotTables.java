package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.format.Text;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.draft.UnitMismatch;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.JobStates;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a snapshot's tables, once it has settled what each column holds. */
final class SnapshotTables {
  private static final Set<String> TOTALS = Set.of("total", "totals", "sum", "grandtotal");

  private final Sheet servers;
  private final Sheet jobs;
  private final @Nullable Sheet groups;
  private final TableJoin join;
  private final int stateColumn;
  private final FieldColumns serverFields;
  private final FieldColumns jobFields;
  private final AmountColumns capacities;
  private final AmountColumns loads;
  private final DecimalMark serverMark;
  private final DecimalMark jobMark;

  SnapshotTables(Sheet servers, Sheet jobs, @Nullable Sheet groups, InputOptions options) {
    this.servers = servers;
    this.jobs = jobs;
    this.groups = groups;
    serverFields = new FieldColumns(servers, FieldColumns.OF_SERVERS, "a servers table");
    jobFields = new FieldColumns(jobs, FieldColumns.OF_JOBS, "a jobs table");
    if (groups != null && groupColumn(jobs) >= 0) {
      jobFields.add(groupColumn(jobs), InventoryFields.GROUPS, null);
    }
    stateColumn = jobFields.column(InventoryFields.JOB_STATE);
    join = TableJoin.of(servers, jobs);
    SharedLabels.claim(servers, serverFields, jobs, jobFields, options.resources());
    capacities = new AmountColumns(servers);
    loads = new AmountColumns(jobs);
    new ResourceMatcher(options).match(servers, capacities, jobs, loads);
    Set<DecimalMark> proved = EnumSet.noneOf(DecimalMark.class);
    capacities.collectMarks(proved);
    loads.collectMarks(proved);
    serverMark = servers.decimalMark(options.decimalMark(), proved);
    jobMark = jobs.decimalMark(options.decimalMark(), proved);
  }

  private static int groupColumn(Sheet sheet) {
    return sheet.unread().stream()
        .filter(column -> sheet.heading(column).equalsIgnoreCase(InventoryFields.GROUP.name()))
        .findFirst()
        .orElse(-1);
  }

  /** Returns the servers' heading of each resource, with the jobs' where that differs. */
  List<String> resourceColumns() {
    List<String> headings = new ArrayList<>();
    for (AmountColumns.AmountColumn size : capacities.columns()) {
      String heading = servers.heading(size.index());
      String load =
          loads.columns().stream()
              .filter(each -> each.resource().equals(size.resource()))
              .map(each -> jobs.heading(each.index()))
              .findFirst()
              .orElse(heading);
      headings.add(load.equalsIgnoreCase(heading) ? heading : load + " against " + heading);
    }
    return headings;
  }

  Problem read(ProblemDraft problem) {
    servers.rows().forEach(row -> problem.add(server(row), servers.source(), row.line()));
    jobs.rows().forEach(row -> addJob(row, problem));
    if (groups != null) {
      addGroups(groups, problem);
    }
    Problem built = problem.build();
    List<UnitMismatch> mismatches = problem.unitMismatches();
    mismatches.forEach(this::refuseIfOneSided);
    warnOfUnknownStates();
    problem.warnOfDoubts(mismatches);
    return built;
  }

  private Server server(Row row) {
    servers.checkWidth(row, capacities.last());
    FieldValues values = serverFields.read(row, capacities, serverMark);
    values
        .put(InventoryFields.ID, id(servers, row, join.serverId(), false))
        .put(InventoryFields.NAME, row.cell(join.serverName()));
    Server server =
        InventoryFields.SERVER_FORM.whole(values.put(InventoryFields.CAPACITY, Resources.NONE));
    // A platform cannot say how large a server is that does not answer.
    return server.state() == ServerState.DOWN && capacities.areBlankIn(row)
        ? server
        : server.withCapacity(amounts(servers, capacities, row, Amount.CAPACITY, serverMark));
  }

  private void addJob(Row row, ProblemDraft problem) {
    String server = row.cell(join.jobServer());
    if (JobStates.isStopped(row.cell(stateColumn))) {
      problem.leaveOutStopped(row.cell(join.jobId()));
      return;
    }
    jobs.checkWidth(row, Math.max(join.jobServer(), loads.last()));
    String id = id(jobs, row, join.jobId(), !server.isEmpty());
    Resources load = amounts(jobs, loads, row, Amount.LOAD, jobMark);
    FieldValues values =
        jobFields
            .read(row, loads, jobMark)
            .put(InventoryFields.ID, id)
            .put(InventoryFields.LOAD, load);
    values
        .put(InventoryFields.NAME, row.cell(join.jobName()))
        .put(InventoryFields.SERVER, server.isEmpty() ? null : server);
    problem.add(InventoryFields.JOB_FORM.whole(values), jobs.source(), row.line());
  }

  private static void addGroups(Sheet sheet, ProblemDraft problem) {
    FieldColumns fields = new FieldColumns(sheet, FieldColumns.OF_GROUPS, "a groups table");
    int id =
        sheet.claim(
            groupColumn(sheet) >= 0
                ? groupColumn(sheet)
                : sheet.column(ColumnRole.ID, ColumnRole.NAME));
    for (int column : sheet.unread()) {
      if (FieldColumns.isMisspelt(sheet, column)) {
        throw sheet.fault(
            column,
            "is an unknown column; " + FieldColumns.suggest(sheet.heading(column)).orElseThrow());
      }
      sheet.warn(column, "is no column of a groups table, so it is ignored");
    }
    for (Row row : sheet.rows()) {
      sheet.checkWidth(row, id);
      FieldValues values = fields.read(row, new AmountColumns(sheet), DecimalMark.PROBABLY_POINT);
      try {
        problem.add(
            InventoryFields.GROUP_FORM.whole(
                values.put(InventoryFields.ID, sheet.required(row, id, Scalars::id))),
            sheet.source(),
            row.line());
      } catch (IllegalArgumentException contradiction) {
        throw sheet.fault(row, -1, String.valueOf(contradiction.getMessage()));
      }
    }
  }

  private static String id(Sheet sheet, Row row, int column, boolean placed) {
    String id = sheet.required(row, column, Scalars::id);
    if (!placed && TOTALS.contains(Vocabulary.fold(id).replace(":", ""))) {
      throw sheet.fault(row, column, Text.quote(id) + " looks like a row of totals; remove it");
    }
    return id;
  }

  private static Resources amounts(
      Sheet sheet, AmountColumns columns, Row row, Amount kind, DecimalMark mark) {
    Resources amounts = columns.read(row, kind, mark);
    if (amounts.size() == 0) {
      throw sheet.fault(row, -1, "every resource is empty; write 0 if that is meant");
    }
    return amounts;
  }

  private void refuseIfOneSided(UnitMismatch mismatch) {
    AmountColumns.AmountColumn size = requireNonNull(capacities.find(mismatch.resource()));
    AmountColumns.AmountColumn load = requireNonNull(loads.find(mismatch.resource()));
    boolean sized = capacities.hasUnit(size);
    if (mismatch.isCertain() && sized != loads.hasUnit(load)) {
      Sheet bare = sized ? jobs : servers;
      int column = sized ? load.index() : size.index();
      throw bare.fault(
          column,
          mismatch.describe()
              + " Put it in the heading, as in "
              + Text.quote(bare.heading(column) + " (MiB)")
              + ", or (B) for bytes");
    }
  }

  private void warnOfUnknownStates() {
    jobs.cells(stateColumn)
        .filter(state -> !JobStates.isKnown(state))
        .findFirst()
        .ifPresent(
            state ->
                jobs.warn(
                    stateColumn,
                    "a job whose state is not known, such as "
                        + Text.quote(state)
                        + ", counts as running"));
  }
}
