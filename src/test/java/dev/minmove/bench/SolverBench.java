package dev.minmove.bench;

import dev.minmove.format.WallClock;
import dev.minmove.format.value.Durations;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The engine alone, once warm: what it proves within a limit, and how far past the limit it runs.
 * The arguments are the limit and, if wanted, folders of JSON snapshots in place of generated sets.
 */
public final class SolverBench {
  private SolverBench() {}

  public static void main(String[] args) throws IOException {
    Duration limit = Durations.parse(args.length > 0 ? args[0] : "1s");
    Map<String, List<Problem>> sets = new LinkedHashMap<>();
    for (int i = 1; i < args.length; i++) {
      sets.putAll(ProblemSets.read(Path.of(args[i]), Integer.MAX_VALUE));
    }
    if (sets.isEmpty()) {
      sets.putAll(ProblemSets.paper(15, 20));
      sets.putAll(ProblemSets.paper(1_000, 3));
      sets.putAll(ProblemSets.fine(15, 10));
      sets.putAll(ProblemSets.fine(50, 3));
      sets.putAll(ProblemSets.drifted(100, 90, 10));
      sets.putAll(ProblemSets.operations(100, 3));
      sets.putAll(ProblemSets.drifted(10_000, 80, 2));
      sets.putAll(ProblemSets.drifted(10_000, 95, 1));
    }
    for (int round = 0; round < 3; round++) {
      sets.values().forEach(set -> set.forEach(problem -> solve(problem, Duration.ofMillis(100))));
    }
    Figures.printHeadings(
        List.of(
            "set", "problems", "repaired", "proved", "moves", "gap", "stops", "median", "longest"));
    sets.forEach((name, set) -> measure(name, set, limit));
  }

  private static Repair solve(Problem problem, Duration limit) {
    return Solver.solve(problem, SolveOptions.within(limit), WallClock.backstop(limit));
  }

  private static void measure(String name, List<Problem> set, Duration limit) {
    List<Repair> repaired = new ArrayList<>();
    List<Double> millis = new ArrayList<>();
    int proved = 0;
    for (Problem problem : set) {
      long start = System.nanoTime();
      Repair repair = solve(problem, limit);
      millis.add(Figures.millisSince(start));
      proved += repair.status() == Status.OPTIMAL || repair.status() == Status.INFEASIBLE ? 1 : 0;
      if (repair.status().repairsEverything()) {
        repaired.add(repair);
      }
    }
    long cost = repaired.stream().mapToLong(Repair::cost).sum();
    long bound = repaired.stream().mapToLong(Repair::lowerBound).sum();
    List<Move> moves = repaired.stream().flatMap(repair -> repair.moves().stream()).toList();
    Figures.printRow(
        List.of(
            name,
            String.valueOf(set.size()),
            String.valueOf(repaired.size()),
            String.valueOf(proved),
            String.format(Locale.ROOT, "%,d", moves.size()),
            cost == 0 ? "" : String.format(Locale.ROOT, "%.1f%%", 100.0 * (cost - bound) / cost),
            String.valueOf(moves.stream().filter(move -> move.stopWave() != null).count()),
            Figures.millis(Figures.median(millis)),
            Figures.millis(Collections.max(millis))));
  }
}
