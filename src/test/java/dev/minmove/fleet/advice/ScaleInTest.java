package dev.minmove.fleet.advice;

import static dev.minmove.fleet.advice.AdviceFleets.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.Solver;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ScaleInTest {
  private static Optional<ScaleIn> advise(AdviceFleets fleet, double headroom) {
    return Advice.scaleIn(fleet.problem(), OPTIONS, headroom, Solver::solve);
  }

  @Test
  void emptiesTheServerWithTheFewestJobs() {
    AdviceFleets fleet =
        new AdviceFleets().server("a", 10, 1, 1, 1).server("b", 10, 4).server("c", 10, 2, 3);

    assertThat(advise(fleet, 0.2).orElseThrow().summary())
        .isEqualTo("1 server can be emptied in 1 move with 20% kept free: b.");
  }

  @Test
  void weighsMoveCostsAndLeavesPinnedJobsAlone() {
    AdviceFleets fleet =
        new AdviceFleets()
            .server("pinned", 10)
            .job(Resources.of(3), true, 1, null, Map.of())
            .server("costly", 10)
            .job(Resources.of(3), false, 9, null, Map.of())
            .server("cheap", 10, 3, 3);

    ScaleIn advice = advise(fleet, 0.2).orElseThrow();

    assertThat(advice.servers()).containsExactly("cheap");
    assertThat(advice.cost()).isEqualTo(2);
  }

  @Test
  void keepsTheHeadroomToTheThousandth() {
    AdviceFleets fleet = new AdviceFleets().server("a", 10, 4).server("b", 10, 4);

    assertThat(advise(fleet, 0.2)).isPresent();
    assertThat(advise(fleet, 0.201)).isEmpty();
  }

  @Test
  void keepsTheHeadroomOnEachTargetAndNotOnlyInTotal() {
    AdviceFleets fleet =
        new AdviceFleets().server("a", 10, 5).server("b", 10, 5).server("c", 10, 5);

    assertThat(advise(fleet, 0.2)).isEmpty();
    assertThat(advise(fleet, 0)).isPresent();
  }

  @Test
  void keepsTheOnlyServerWithARequiredLabel() {
    Map<String, String> gpu = Map.of("gpu", "yes");
    AdviceFleets fleet =
        new AdviceFleets()
            .server(new Server("gpu", Resources.of(10), ServerState.ACTIVE, gpu))
            .job(Resources.of(1), false, 1, null, gpu)
            .server("a", 10, 1, 1)
            .server("b", 10, 1, 1, 1);

    assertThat(advise(fleet, 0.1).orElseThrow().servers()).containsExactly("a", "b");
  }

  @Test
  void keepsAServerForEachJobOfAnAntiAffinityGroup() {
    AdviceFleets fleet = new AdviceFleets().server("spare", 10, 1, 1);
    for (int replica = 0; replica < 3; replica++) {
      fleet.server("s" + replica, 10).job(Resources.of(1), false, 1, "shop", Map.of());
    }

    assertThat(advise(fleet, 0.1).orElseThrow().servers()).hasSize(1);
  }

  @Test
  void aFleetWithoutJobsKeepsOneServer() {
    assertThat(
            advise(new AdviceFleets().server("a", 10).server("b", 10), 0.5).orElseThrow().servers())
        .containsExactly("a");
    assertThat(advise(new AdviceFleets(), 0.5)).isEmpty();
  }

  @Test
  void refusesAHeadroomThatIsNoFraction() {
    assertThatIllegalArgumentException().isThrownBy(() -> advise(new AdviceFleets(), Double.NaN));
  }

  @Test
  void drainingTheAdvisedServersYieldsThatPlan() {
    for (int seed = 0; seed < 20; seed++) {
      Problem problem = AdviceFleets.uniform(12, 5, 6, seed);

      ScaleIn advice = Advice.scaleIn(problem, OPTIONS, 0.25, Solver::solve).orElseThrow();
      Repair plan = Solver.solve(AdviceFleets.draining(problem, advice.servers()), OPTIONS);

      assertThat(plan.status().repairsEverything()).as("seed %d", seed).isTrue();
      assertThat(plan.moves()).as("seed %d", seed).hasSize(advice.moves());
      Resources allowed = Resources.of("cpu", 75).and("mem", 75);
      assertThat(LoadedServer.FleetLayout.of(problem.after(plan.moves())).hosts())
          .as("seed %d", seed)
          .noneMatch(host -> host.load().subtract(allowed).hasExcess());
    }
  }

  @Test
  void tenThousandServersAreAdvisedWithinOneWorkLimit() {
    AtomicLong work = new AtomicLong();

    Optional<ScaleIn> advice =
        Advice.scaleIn(
            AdviceFleets.uniform(10_000, 3, 10, 3),
            OPTIONS,
            0.3,
            (drained, options) -> {
              assertThat(work.get() + options.workLimit()).isLessThanOrEqualTo(OPTIONS.workLimit());
              Repair repair = Solver.solve(drained, options);
              work.addAndGet(repair.work());
              return repair;
            });

    assertThat(advice.orElseThrow().servers()).hasSize(Limits.MAX_NAMES_PER_NOTICE);
    assertThat(advice.orElseThrow().summary()).hasSizeLessThan(200);
  }
}
