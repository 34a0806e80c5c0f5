package dev.minmove.bench;

import dev.minmove.format.WallClock;
import dev.minmove.format.value.Durations;
import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Problem;
import dev.minmove.solver.engine.DefaultSearch;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SearchOutcome;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.paper.PaperProblems;
import dev.minmove.solver.paper.PaperSearch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The paper's table: twenty problems a size, and for each algorithm its failures, mean seconds and
 * mean nodes over the problems that it proved. The argument is the time limit, 1s by default.
 */
public final class PaperBench {
  private static final int PROBLEMS = 20;
  private static final List<Integer> SIZES = List.of(4, 5, 6, 8, 10, 12, 15);
  private static final List<Algorithm> COLUMNS =
      List.of(
          Algorithm.COMMITMENT_BNB,
          Algorithm.COMMITMENT_IDA,
          Algorithm.DIFFERENCE_BNB,
          Algorithm.DIFFERENCE_IDA,
          Algorithm.DEFAULT);

  private record Cell(int failures, double seconds, double nodes) {
    String text(Algorithm algorithm) {
      if (failures == PROBLEMS) {
        return String.valueOf(failures);
      }
      String time = String.format(Locale.ROOT, "%d / %.4f", failures, seconds);
      return algorithm == Algorithm.DEFAULT
          ? time
          : time + String.format(Locale.ROOT, " / %,.0f", nodes);
    }
  }

  private PaperBench() {}

  public static void main(String[] args) {
    Duration limit = Durations.parse(args.length > 0 ? args[0] : "1s");
    for (int round = 0; round < 3; round++) {
      COLUMNS.forEach(algorithm -> measure(algorithm, 7, Duration.ofMillis(10)));
    }
    Figures.printHeadings(
        List.of(
            "servers",
            "commitment, B&B",
            "commitment, IDA*",
            "difference, B&B",
            "difference, IDA*",
            "default engine"));
    Set<Algorithm> outOfReach = new HashSet<>();
    for (int servers : SIZES) {
      List<String> row = new ArrayList<>(List.of(String.valueOf(servers)));
      for (Algorithm algorithm : COLUMNS) {
        if (outOfReach.contains(algorithm)) {
          row.add("not run");
          continue;
        }
        Cell cell = measure(algorithm, servers, limit);
        row.add(cell.text(algorithm));
        if (cell.failures() == PROBLEMS) {
          outOfReach.add(algorithm);
        }
      }
      Figures.printRow(row);
    }
  }

  private static Cell measure(Algorithm algorithm, int servers, Duration limit) {
    int solved = 0;
    double millis = 0;
    double nodes = 0;
    for (int seed = 1; seed <= PROBLEMS; seed++) {
      Problem problem = PaperProblems.generate(servers, 100, seed);
      long start = System.nanoTime();
      Instance instance = new Instance(problem);
      WorkBudget budget = new WorkBudget(Long.MAX_VALUE, WallClock.backstop(limit));
      PaperSearch search = new PaperSearch(instance, budget, unused -> {});
      SearchOutcome outcome =
          algorithm == Algorithm.DEFAULT
              ? DefaultSearch.search(instance, budget, unused -> {})
              : search.run(algorithm);
      if (outcome.complete() && instance.cost(outcome.target()) == outcome.lowerBound()) {
        solved++;
        millis += Figures.millisSince(start);
        nodes += (double) search.nodes();
      }
    }
    return new Cell(PROBLEMS - solved, millis / 1e3 / solved, nodes / solved);
  }
}
