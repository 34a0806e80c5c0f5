package dev.minmove.bench;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Survival;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** How long it takes to try the loss of each server and each rack, beside the repair before it. */
public final class SurvivalBench {
  private static final int SERVERS_IN_A_RACK = 20;

  private SurvivalBench() {}

  public static void main(String[] args) {
    SolveOptions options = SolveOptions.within(Duration.ofSeconds(2));
    Figures.printHeadings(List.of("set", "loss of", "fail", "undecided", "repair", "losses"));
    for (int percentFull : List.of(80, 90, 95)) {
      ProblemSets.drifted(1_000, percentFull, 1)
          .forEach((name, set) -> measure(name, inRacks(set.get(0)), options));
    }
  }

  private static Problem inRacks(Problem problem) {
    return problem.withServers(
        IntStream.range(0, problem.servers().size())
            .mapToObj(
                i ->
                    problem
                        .servers()
                        .get(i)
                        .withLabels(Map.of("rack", "r" + i / SERVERS_IN_A_RACK)))
            .toList());
  }

  private static void measure(String name, Problem problem, SolveOptions options) {
    long start = System.nanoTime();
    Problem repaired = problem.after(Solver.solve(problem, options).moves());
    double repairMillis = Figures.millisSince(start);
    for (String label : List.of("server", "rack")) {
      start = System.nanoTime();
      Survival survival = Solver.survival(repaired, label, options, Backstop.NEVER);
      Figures.printRow(
          List.of(
              name,
              label,
              String.valueOf(survival.fails().size()),
              String.valueOf(survival.undecided().size()),
              Figures.millis(repairMillis),
              Figures.millis(Figures.millisSince(start))));
    }
  }
}
