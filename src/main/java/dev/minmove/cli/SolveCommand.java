package dev.minmove.cli;

import dev.minmove.fleet.Searcher;
import dev.minmove.fleet.advice.Advice;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.WallClock;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.file.SnapshotFiles;
import dev.minmove.format.json.AdviceJson;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.RepairJson;
import dev.minmove.format.table.Tables;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Survival;
import dev.minmove.solver.verify.Verifier;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Repairs snapshots, with no broker and no framework. */
@Command(
    name = "solve",
    sortOptions = false,
    description = "Finds the repair with the fewest moves for each snapshot.",
    footer = {"", "Exit status: 0 if every snapshot is fully repaired, 1 if not, 2 for bad input."})
final class SolveCommand implements Callable<Integer> {
  /** How the answers are printed. */
  enum Format {
    TABLE,
    JSON
  }

  private record Answer(
      Repair repair, double elapsedMillis, @Nullable ScaleOut scaleOut, @Nullable ScaleIn scaleIn) {
    Answer withSurvival(Survival survival) {
      return new Answer(repair.withSurvival(survival), elapsedMillis, scaleOut, scaleIn);
    }
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "A snapshot as JSON, YAML or CSV, gzipped or not; - is standard input. For CSV, name the"
              + " servers table and the jobs table one after the other, or their folder.")
  private List<Path> files = List.of();

  @Option(
      names = "--time-limit",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "For each snapshot, such as 100ms or 5s. Default: 1s.")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--work-limit",
      paramLabel = "STEPS",
      description =
          "Limit the search by steps and not by the clock: the same repair on every machine.")
  private @Nullable Long workLimit;

  @Option(
      names = "--format",
      paramLabel = "table|json",
      description = "json is one line for each snapshot, in order. Default: table.")
  private Format format = Format.TABLE;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description =
          "default, or one of the paper's: commitment-ida, commitment-bnb, difference-ida, difference-bnb.")
  private String algorithm = "default";

  @Option(
      names = "--live-only",
      description = "Stop no job; park one on a third server if need be.")
  private boolean liveOnly;

  @Option(
      names = "--max-moves-per-wave",
      paramLabel = "N",
      description = "How many moves may run at once.")
  private int maxMovesPerWave = SolveOptions.UNLIMITED;

  @Option(
      names = "--max-moves-per-server",
      paramLabel = "N",
      description = "How many moves may leave or enter one server at once.")
  private int maxMovesPerServer = SolveOptions.UNLIMITED;

  @Option(names = "--scale-in", description = "Also advise which servers could be emptied.")
  private boolean scaleIn;

  @Option(
      names = "--headroom",
      paramLabel = "FRACTION",
      description = "What --scale-in keeps free on the servers that remain. Default: 0.2.")
  private @Nullable String headroom;

  @Option(
      names = "--survive",
      paramLabel = "LABEL",
      description =
          "Also tell whether the repaired fleet could lose any one server, or any one value of a label such as rack.")
  private @Nullable String survive;

  @Mixin private InputFlags input;

  @Override
  public Integer call() {
    SolveOptions options = options();
    double keptFree = keptFree();
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    SnapshotFiles snapshots = new SnapshotFiles(files, input.options(err));
    int status = ExitStatus.SUCCESS;
    while (snapshots.hasNext()) {
      SnapshotFiles.Named snapshot = snapshots.next();
      if (!snapshot.columns().isEmpty()) {
        err.println(
            Text.printable(
                "minmove: "
                    + snapshot.name()
                    + ": the resources are "
                    + String.join(", ", snapshot.columns())));
      }
      checkLabel(snapshot);
      Answer answer = solve(snapshot, options, keptFree);
      Optional<String> fault = Verifier.findFault(snapshot.problem(), options, answer.repair);
      if (fault.isPresent()) {
        err.println(
            Text.printable(
                "minmove: "
                    + snapshot.name()
                    + ": the repair is withheld, as it failed"
                    + " verification; this is a bug in minmove: "
                    + fault.get()));
        return ExitStatus.FAILURE;
      }
      if (survive != null) {
        Problem repaired = snapshot.problem().after(answer.repair.moves());
        answer =
            answer.withSurvival(
                Solver.survival(
                    repaired, survive, options.withAlgorithm(Algorithm.DEFAULT), backstop()));
      }
      out.print(format == Format.JSON ? json(answer) : table(snapshot, answer));
      out.flush();
      if (!answer.repair.status().repairsEverything()) {
        status = ExitStatus.NO;
      }
    }
    return status;
  }

  private void checkLabel(SnapshotFiles.Named snapshot) {
    if (survive != null) {
      Set<String> labels = ProblemDraft.labelsOf(snapshot.problem().servers());
      if (!labels.contains(survive)) {
        throw new InputException("--survive names " + ProblemDraft.unknownLabel(survive, labels))
            .at(snapshot.name(), 0, null);
      }
    }
  }

  private SolveOptions options() {
    if (workLimit != null && timeLimit != null) {
      throw new InputException("give --time-limit or --work-limit, not both");
    }
    if (workLimit != null && workLimit < 0) {
      throw new InputException("--work-limit cannot be negative");
    }
    if (maxMovesPerWave < 1 || maxMovesPerServer < 1) {
      throw new InputException(
          "--max-moves-per-wave and --max-moves-per-server must be at least 1");
    }
    Vocabulary<Algorithm> algorithms =
        new Vocabulary<>(
            "algorithm",
            List.of(Algorithm.values()),
            each -> each.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    SolveOptions options =
        SolveOptions.within(timeLimit())
            .withAlgorithm(algorithms.parse(algorithm))
            .withAllowStops(!liveOnly)
            .withConcurrency(maxMovesPerWave, maxMovesPerServer);
    return workLimit == null ? options : options.withWorkLimit(workLimit);
  }

  private double keptFree() {
    double fraction = headroom == null ? 0.2 : Scalars.fraction(headroom);
    if (fraction >= 1 || (headroom != null && !scaleIn)) {
      throw new InputException("--headroom goes with --scale-in, and is a fraction below 1");
    }
    return fraction;
  }

  private Duration timeLimit() {
    return timeLimit == null ? Duration.ofSeconds(1) : timeLimit;
  }

  private Backstop backstop() {
    return workLimit == null ? WallClock.backstop(timeLimit()) : Backstop.NEVER;
  }

  /** Returns a searcher whose searches share one time limit, which starts now. */
  private Searcher searcher() {
    Backstop backstop = backstop();
    return (problem, options) -> Solver.solve(problem, options, backstop);
  }

  private Answer solve(SnapshotFiles.Named snapshot, SolveOptions options, double keptFree) {
    Problem problem = snapshot.problem();
    Searcher searcher = searcher();
    long start = System.nanoTime();
    Repair repair;
    try {
      repair = searcher.solve(problem, options);
    } catch (IllegalArgumentException refusal) {
      // The paper's algorithms refuse the rules that they cannot keep.
      if (options.algorithm() == Algorithm.DEFAULT) {
        throw refusal;
      }
      throw new InputException(String.valueOf(refusal.getMessage()), refusal)
          .at(snapshot.name(), 0, null);
    }
    double elapsedMillis = Math.round((System.nanoTime() - start) / 1e3) / 1e3;
    boolean repaired = repair.status().repairsEverything();
    return new Answer(
        repair,
        elapsedMillis,
        repaired ? null : Advice.scaleOut(problem, options, List.of(), searcher()),
        repaired && scaleIn
            ? Advice.scaleIn(problem, options, keptFree, searcher()).orElse(null)
            : null);
  }

  private static String json(Answer answer) {
    return Json.text(
            out -> {
              out.writeStartObject();
              RepairJson.writeFields(out, answer.repair, answer.elapsedMillis);
              if (answer.scaleOut != null) {
                out.writeFieldName("scaleOut");
                AdviceJson.write(out, answer.scaleOut);
              }
              if (answer.scaleIn != null) {
                out.writeFieldName("scaleIn");
                AdviceJson.write(out, answer.scaleIn);
              }
              out.writeEndObject();
            })
        + "\n";
  }

  private String table(SnapshotFiles.Named snapshot, Answer answer) {
    Survival survival = answer.repair.survival();
    String text =
        String.format(
                Locale.ROOT,
                "%s (%.1f ms)\n",
                Text.printable(snapshot.name()),
                answer.elapsedMillis)
            + Tables.repair(answer.repair, snapshot.problem())
            + (survival == null || survive == null ? "" : Tables.survival(survival, survive));
    if (answer.scaleOut != null) {
      return text + "Scale out: " + Text.printable(answer.scaleOut.summary()) + "\n";
    }
    if (scaleIn) {
      String advice =
          answer.scaleIn == null
              ? "no server was found that can be emptied"
              : answer.scaleIn.summary();
      return text + "Scale in: " + Text.printable(advice) + "\n";
    }
    return text;
  }
}
