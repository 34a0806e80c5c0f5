package dev.minmove.fleet.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Repair;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code -Dsimulation.seed=N} repeats one run, and prints its history if it fails. */
class GroupSimulationTest {
  private static final Long ONLY_SEED = Long.getLong("simulation.seed");
  private static final int RUNS = Integer.getInteger("simulation.runs", 60);

  @Test
  void groupsHoldWhileMovesFailAndTheFleetThenHeals() {
    if (ONLY_SEED != null) {
      run(ONLY_SEED);
      return;
    }
    List<Repair> repairs =
        LongStream.range(0, RUNS)
            .mapToObj(GroupSimulationTest::run)
            .flatMap(List::stream)
            .map(Plan::repair)
            .toList();
    assertThat(repairs)
        .anyMatch(repair -> !repair.relaxed().isEmpty())
        .anyMatch(repair -> repair.moves().stream().anyMatch(move -> move.from() == null));
  }

  @Test
  @Tag("long")
  void andSoInManyMoreRuns() {
    LongStream.range(RUNS, 20L * RUNS).forEach(GroupSimulationTest::run);
  }

  private static List<Plan> run(long seed) {
    GroupSimulation simulation = new GroupSimulation(seed);
    try {
      simulation.run();
      return simulation.plans;
    } catch (AssertionError | RuntimeException e) {
      if (ONLY_SEED != null) {
        simulation.history.forEach(System.out::println);
      }
      throw new AssertionError("repeat with -Dsimulation.seed=" + seed + ": " + e.getMessage(), e);
    }
  }
}
