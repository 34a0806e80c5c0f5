package dev.minmove.cli;

import dev.minmove.fleet.Searcher;
import dev.minmove.fleet.advice.Advice;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.WallClock;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.file.SnapshotFiles;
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
  enum RepairPrintFormat {
    TABLE,
    JSON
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
  private RepairPrintFormat format = RepairPrintFormat.TABLE;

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
      Searcher searcher = searcher();
      long start = System.nanoTime();
      Repair repair = solve(snapshot, options, searcher);
      double elapsedMillis = Math.round((System.nanoTime() - start) / 1e3) / 1e3;
      Optional<String> fault = Verifier.findFault(snapshot.problem(), options, repair);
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
      SolveAnswer answer = advise(snapshot.problem(), options, repair, elapsedMillis, keptFree);
      out.print(
          format == RepairPrintFormat.JSON
              ? answer.json()
              : answer.table(snapshot, survive, scaleIn));
      out.flush();
      if (!repair.status().repairsEverything()) {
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

  private static Repair solve(
      SnapshotFiles.Named snapshot, SolveOptions options, Searcher searcher) {
    try {
      return searcher.solve(snapshot.problem(), options);
    } catch (IllegalArgumentException refusal) {
      // The paper's algorithms refuse the rules that they cannot keep.
      if (options.algorithm() == Algorithm.DEFAULT) {
        throw refusal;
      }
      throw new InputException(String.valueOf(refusal.getMessage()), refusal)
          .at(snapshot.name(), 0, null);
    }
  }

  /** Adds survival and scaling advice to a repair. Each has a limit of the same size to itself. */
  private SolveAnswer advise(
      Problem problem, SolveOptions options, Repair repair, double elapsedMillis, double keptFree) {
    Survival survival =
        survive == null
            ? null
            : Solver.survival(
                problem.after(repair.moves()),
                survive,
                options.withAlgorithm(Algorithm.DEFAULT),
                backstop());
    boolean enough =
        repair.status().repairsEverything() && (survival == null || survival.fails().isEmpty());
    return new SolveAnswer(
        repair.withSurvival(survival),
        elapsedMillis,
        enough ? null : Advice.scaleOut(problem, options, List.of(), survive, searcher()),
        enough && scaleIn
            ? Advice.scaleIn(problem, options, keptFree, survive, searcher()).orElse(null)
            : null);
  }
}
