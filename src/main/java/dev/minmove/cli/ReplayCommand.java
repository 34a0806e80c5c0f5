package dev.minmove.cli;

import dev.minmove.audit.history.ExportHistory;
import dev.minmove.audit.history.History;
import dev.minmove.audit.replay.LogHistory;
import dev.minmove.audit.replay.ReadAhead;
import dev.minmove.audit.replay.Replay;
import dev.minmove.audit.replay.ReplayOptions;
import dev.minmove.audit.replay.ReplaySummary;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.file.EventLog;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.format.table.Tables;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Times;
import dev.minmove.solver.Problem;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a log through the state machine, with no broker and no clock. */
@Command(
    name = "replay",
    sortOptions = false,
    description =
        "Runs an event log through the state machine, and prints the plans that it leads to.",
    footer = {
      "",
      "Searches are limited by steps and not by the clock, so a file always gives the same plans."
    })
final class ReplayCommand implements Callable<Integer> {
  /** These say what the plans in a table say already. */
  private static final Set<NoticeType> ROUTINE =
      EnumSet.of(
          NoticeType.FLEET_CREATED,
          NoticeType.PLAN_ACTIVE,
          NoticeType.PLAN_COMPLETED,
          NoticeType.PLAN_SUPERSEDED);

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "Events as JSON Lines, a JSON array, CSV or an Avro container, or an export; gzipped or not; - is standard input.")
  private Path file = Path.of("-");

  @Option(
      names = "--format",
      paramLabel = "table|json",
      description = "json is one plan per line. Default: table.")
  private SolveCommand.RepairPrintFormat format = SolveCommand.RepairPrintFormat.TABLE;

  @Option(
      names = "--notices",
      paramLabel = "FILE",
      description = "Write every notice there, as JSON Lines.")
  private @Nullable Path noticesFile;

  @Option(
      names = "--summary",
      description = "Print no plans, only each fleet's moves, stops and time overloaded.")
  private boolean summaryOnly;

  @Option(
      names = "--fleet",
      paramLabel = "ID",
      description = "Replay this fleet alone. Events that name no fleet are taken as its own.")
  private @Nullable String fleet;

  @Option(
      names = "--policy",
      paramLabel = "FIELD=VALUE",
      description =
          "Overrides the log's policy, as in holdFor=10m. Repeatable. For a log without reports on moves, give execution=ASSUMED.")
  private Map<String, String> policy = new LinkedHashMap<>();

  @Option(
      names = "--start",
      paramLabel = "SNAPSHOT",
      description = "The fleet before the log's first event, as a CSV log needs.")
  private @Nullable Path start;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Stop after the events of this time.")
  private @Nullable String until;

  @Option(
      names = "--until-offset",
      paramLabel = "OFFSET",
      description = "Stop after the event at this journal offset, but before any plan for it.")
  private @Nullable Long untilOffset;

  @Option(
      names = "--snapshot",
      paramLabel = "FILE",
      description = "Write the fleet as the replay leaves it, for 'minmove solve'.")
  private @Nullable Path snapshotFile;

  @Mixin private InputFlags input;

  @Override
  public Integer call() {
    ReplayOptions options = options();
    try (HistoryProgressLine history = new HistoryProgressLine(open());
        OutputFile notices = OutputFile.openIfNamed(noticesFile, file, start);
        OutputFile snapshot = OutputFile.openIfNamed(snapshotFile, file, start, noticesFile)) {
      Replay replay = Replay.run(history, options, decision -> print(decision, history, notices));
      history.erase();
      if (replay.summaries().isEmpty() && (fleet != null || snapshot != null)) {
        throw new InputException(
            "the log has no event"
                + (fleet == null ? "" : " of fleet " + Text.quote(fleet))
                + (until == null && untilOffset == null ? "" : " up to that point"));
      }
      if (notices != null) {
        notices.commit();
      }
      if (snapshot != null) {
        write(replay, snapshot);
      }
      summarise(replay);
      return ExitStatus.SUCCESS;
    }
  }

  private ReplayOptions options() {
    if (untilOffset != null && untilOffset < 0) {
      throw new InputException("--until-offset cannot be negative");
    }
    String time = until;
    Instant end = time == null ? null : flag("--until", () -> Times.parse(time));
    return new ReplayOptions(
        fleet, end, untilOffset, policy.isEmpty() ? null : flag("--policy", this::override));
  }

  private PolicyPatch override() {
    PolicyPatch patch = PolicyJson.parse(policy);
    EventCheck.findFault(patch)
        .ifPresent(
            fault -> {
              throw new InputException(fault);
            });
    return patch;
  }

  private static <T> T flag(String name, Supplier<T> value) {
    try {
      return value.get();
    } catch (InputException e) {
      throw new InputException(name + ": " + e.getMessage(), e);
    }
  }

  private History open() {
    InputOptions options = input.options(spec.commandLine().getErr());
    Problem first = start == null ? null : Snapshots.read(start, options);
    Source source = Source.of(file, options);
    if (!ExportHistory.isOne(source)) {
      History log = new LogHistory(EventLog.open(source, fleet, first));
      return source.size() < 0 ? log : new ReadAhead(log);
    }
    if (first != null) {
      source.close();
      throw new InputException(
          "an export holds the state that its fleets start from; leave --start out");
    }
    return ExportHistory.open(source, fleet);
  }

  private void print(
      Decision decision, HistoryProgressLine progress, @Nullable OutputFile notices) {
    StringBuilder text = new StringBuilder();
    for (Plan plan : summaryOnly ? List.<Plan>of() : decision.plans()) {
      text.append(
          isJson() ? Json.text(out -> OutputJson.write(out, plan)) + "\n" : Tables.plan(plan));
    }
    for (Notice notice : decision.notices()) {
      if (notices != null) {
        notices.print(Json.text(out -> OutputJson.write(out, notice)) + "\n");
      }
      if (!summaryOnly && !isJson() && !ROUTINE.contains(notice.type())) {
        text.append(Tables.notice(notice));
      }
    }
    if (!text.isEmpty()) {
      progress.erase();
      PrintWriter out = spec.commandLine().getOut();
      out.append(text).append(isJson() ? "" : "\n").flush();
    }
  }

  private static void write(Replay replay, OutputFile snapshot) {
    List<String> fleets = replay.summaries().stream().map(ReplaySummary::fleet).toList();
    if (fleets.size() > 1) {
      throw new InputException(
          "--snapshot holds one fleet, and the log has %s; choose one, as in --fleet %s"
              .formatted(fleets.size(), Text.quote(fleets.get(0))));
    }
    snapshot.print(
        Json.text(out -> SnapshotJson.write(out, replay.snapshot(fleets.get(0)))) + "\n");
    snapshot.commit();
  }

  private void summarise(Replay replay) {
    PrintWriter out = spec.commandLine().getOut();
    if (!isJson()) {
      out.print(ReplaySummary.table(replay.summaries()));
    } else if (summaryOnly) {
      replay.summaries().forEach(summary -> out.print(summary.json() + "\n"));
    }
    out.flush();
    replay
        .warnings()
        .forEach(
            warning -> spec.commandLine().getErr().println("minmove: " + Text.printable(warning)));
  }

  private boolean isJson() {
    return format == SolveCommand.RepairPrintFormat.JSON;
  }
}
