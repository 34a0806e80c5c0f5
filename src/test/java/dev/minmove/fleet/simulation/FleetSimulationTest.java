package dev.minmove.fleet.simulation;

import static dev.minmove.fleet.output.NoticeType.ACKNOWLEDGEMENT_UNEXPECTED;
import static dev.minmove.fleet.output.NoticeType.APPROVAL_STALE;
import static dev.minmove.fleet.output.NoticeType.MOVE_FAILED;
import static dev.minmove.fleet.output.NoticeType.PLAN_EXPIRED;
import static dev.minmove.fleet.output.NoticeType.PLAN_REJECTED;
import static dev.minmove.fleet.output.NoticeType.PLAN_SHADOWED;
import static dev.minmove.fleet.output.NoticeType.PLAN_SUPERSEDED;
import static dev.minmove.fleet.output.NoticeType.RECOVERED;
import static dev.minmove.fleet.output.NoticeType.SCALE_IN;
import static dev.minmove.fleet.output.NoticeType.SCALE_OUT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.NoticeType;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code -Dsimulation.seed=N} repeats one run, and prints its history if it fails. */
class FleetSimulationTest {
  private static final Long ONLY_SEED = Long.getLong("simulation.seed");
  private static final int RUNS = Integer.getInteger("simulation.runs", 1_000);

  private final Set<NoticeType> seen = EnumSet.noneOf(NoticeType.class);
  private int stops;

  @Test
  void plansAreSafeUnderFaultsAndTheFleetThenHealsAndStaysQuiet() {
    if (ONLY_SEED != null) {
      run(ONLY_SEED, this::count);
      return;
    }
    for (long seed = 0; seed < RUNS; seed++) {
      run(seed, this::count);
    }
    assertThat(stops).as("stops, without which the runs prove little").isGreaterThan(RUNS / 10);
    assertThat(seen)
        .contains(PLAN_SUPERSEDED, PLAN_EXPIRED, PLAN_REJECTED, PLAN_SHADOWED, APPROVAL_STALE)
        .contains(MOVE_FAILED, ACKNOWLEDGEMENT_UNEXPECTED, SCALE_OUT, SCALE_IN, RECOVERED);
  }

  @Test
  void onceFeedsAndRivalsStopErringThePictureIsTrueAndTheFleetHealsAndStaysQuiet() {
    if (ONLY_SEED != null) {
      runOutside(ONLY_SEED);
      return;
    }
    for (long seed = 0; seed < RUNS / 5; seed++) {
      runOutside(seed);
    }
    assertThat(seen)
        .contains(
            NoticeType.JOB_RETURNED,
            NoticeType.EVENT_OUTDATED,
            NoticeType.EVENT_REJECTED,
            NoticeType.BATCH_TIMED_OUT,
            NoticeType.JOB_ON_UNKNOWN_SERVER,
            NoticeType.TIME_IN_FUTURE,
            RECOVERED);
  }

  @Test
  @Tag("long")
  void andSoInManyMoreRuns() {
    for (long seed = RUNS; seed < 40L * RUNS; seed++) {
      run(seed, decision -> {});
      if (seed % 10 == 0) {
        runOutside(seed);
      }
    }
  }

  private void count(Decision decision) {
    decision.notices().forEach(notice -> seen.add(notice.type()));
    decision.plans().stream()
        .flatMap(plan -> plan.repair().moves().stream())
        .filter(move -> move.stopWave() != null)
        .forEach(move -> stops++);
  }

  private static void run(long seed, Consumer<Decision> observer) {
    FleetSimulation simulation = new FleetSimulation(seed, observer);
    run(seed, simulation::run, simulation.history());
  }

  private void runOutside(long seed) {
    OutsideTruthSimulation simulation = new OutsideTruthSimulation(seed, this::count);
    run(seed, simulation::run, simulation.history());
  }

  private static void run(long seed, Runnable simulation, List<Object> history) {
    try {
      simulation.run();
    } catch (AssertionError | RuntimeException e) {
      if (ONLY_SEED != null) {
        history.forEach(System.out::println);
      }
      throw new AssertionError("repeat with -Dsimulation.seed=" + seed + ": " + e.getMessage(), e);
    }
  }
}
