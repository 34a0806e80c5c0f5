package dev.minmove.solver.verify;

import static dev.minmove.solver.Fleets.fleet;
import static dev.minmove.solver.Status.FEASIBLE;
import static dev.minmove.solver.Status.INFEASIBLE;
import static dev.minmove.solver.Status.OPTIMAL;
import static dev.minmove.solver.Status.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Fleets;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerifierTest {
  private static final String SOUND = "sound";
  private static final SolveOptions OPTIONS = SolveOptions.within(Duration.ZERO);
  private static final Problem OVERLOADED = overloaded().server("b", 10).server("c", 10).problem();
  private static final Problem SWAP =
      fleet().server("a", 5).job("x", 6).server("b", 6).job("y", 5).problem();
  private static final Move X_TO_B = live("x", "a", "b", 1);

  private static Fleets overloaded() {
    return fleet().server("a", 10).job("y", 6).job("x", 5);
  }

  private static Move live(String job, String from, String to, int wave) {
    return new Move(job, from, to, wave, null);
  }

  private static String verdict(Problem problem, Move... moves) {
    return verdict(problem, OPTIONS, moves);
  }

  private static String verdict(Problem problem, SolveOptions options, Move... moves) {
    Repair repair = new Repair(OPTIMAL, moves.length, moves.length, 0, List.of(moves), List.of());
    return Verifier.findFault(problem, options, repair).orElse(SOUND);
  }

  private static String claiming(Status status, long cost, long bound, Unresolved... left) {
    Repair repair = new Repair(status, cost, bound, 0, List.of(X_TO_B), List.of(left));
    return Verifier.findFault(OVERLOADED, OPTIONS, repair).orElse(SOUND);
  }

  private static String leaving(Problem problem, Unresolved... left) {
    Repair repair = new Repair(UNKNOWN, 0, 0, 0, List.of(), List.of(left));
    return Verifier.findFault(problem, OPTIONS, repair).orElse(SOUND);
  }

  @Test
  void acceptsLiveMovesStopsParkingAndNewJobs() {
    assertThat(verdict(OVERLOADED, X_TO_B)).isEqualTo(SOUND);
    assertThat(verdict(OVERLOADED, X_TO_B, live("x", "b", "c", 2))).isEqualTo(SOUND);
    assertThat(verdict(SWAP, live("y", "b", "a", 1), new Move("x", "a", "b", 2, 1)))
        .isEqualTo(SOUND);
    Problem arrival = fleet().server("a", 1).newJob("x", 1).pinned().problem();
    assertThat(verdict(arrival, live("x", null, "a", 1))).isEqualTo(SOUND);
  }

  @Test
  void liveMoveHoldsItsSourceUntilItsWaveEnds() {
    assertThat(verdict(SWAP, live("y", "b", "a", 1), new Move("x", "a", "b", 1, 1)))
        .isEqualTo("in wave 1 server b is over capacity in load");
    assertThat(verdict(SWAP, live("y", "b", "a", 1), new Move("x", "a", "b", 2, 2)))
        .isEqualTo("in wave 1 server a is over capacity in load");
  }

  @Test
  void onlyTheArrivingJobsOwnRulesBarAServer() {
    Problem problem =
        fleet()
            .server("a", 9)
            .job("x", 1)
            .server("b", 9)
            .job("y", 1)
            .requiring("k", "v")
            .server("c", 9)
            .labelled("k", "v")
            .problem();
    assertThat(verdict(problem, X_TO_B, live("y", "b", "c", 1))).isEqualTo(SOUND);
    assertThat(verdict(problem, live("y", "b", "a", 1))).contains("a is without a label");
    assertThat(verdict(problem, live("y", "b", "c", 1), live("x", "a", "b", 2))).isEqualTo(SOUND);
  }

  @Test
  void refusesTargetsThatBreakAPlacementRule() {
    assertThat(
            verdict(
                overloaded().inGroup("g").server("b", 9).job("z", 1).inGroup("g").problem(),
                X_TO_B))
        .contains("anti-affinity");
    assertThat(
            verdict(
                overloaded().requiring("k", "v").server("b", 9).labelled("k", "w").problem(),
                X_TO_B))
        .contains("b is without a label");
    assertThat(verdict(overloaded().server("b", 9, ServerState.CORDONED).problem(), X_TO_B))
        .contains("is CORDONED");
    assertThat(verdict(overloaded().pinned().server("b", 9).problem(), X_TO_B)).contains("pinned");
    Problem gpu = fleet().server("a", 1).job("x", Resources.of("gpu", 1)).server("b", 9).problem();
    assertThat(verdict(gpu, X_TO_B)).contains("b is without a resource");
  }

  @Test
  void refusesMovesThatMakeNoSense() {
    assertThat(verdict(OVERLOADED, live("q", "a", "b", 1))).isEqualTo("job q is unknown");
    assertThat(verdict(OVERLOADED, live("x", "a", "q", 1))).isEqualTo("server q is unknown");
    assertThat(verdict(OVERLOADED, live("x", "a", "a", 1))).contains("goes nowhere");
    assertThat(verdict(OVERLOADED, live("x", "c", "b", 1))).contains("elsewhere");
    assertThat(verdict(OVERLOADED, live("x", null, "b", 1))).contains("elsewhere");
    assertThat(verdict(OVERLOADED, live("x", "a", "b", 0))).contains("order of wave");
    assertThat(verdict(OVERLOADED, live("y", "a", "c", 2), X_TO_B)).contains("order of wave");
    assertThat(verdict(OVERLOADED, X_TO_B, live("x", "a", "c", 1))).contains("twice");
  }

  @Test
  void refusesStopsThatMakeNoSenseOrAreForbidden() {
    Move stop = new Move("x", "a", "b", 2, 1);
    assertThat(verdict(OVERLOADED, OPTIONS.withAllowStops(false), stop)).contains("not allowed");
    assertThat(verdict(OVERLOADED, new Move("x", "a", "b", 1, 2))).contains("must stop from");
    assertThat(verdict(OVERLOADED, new Move("x", "a", "b", 1, 0))).contains("must stop from");
    assertThat(verdict(OVERLOADED, new Move("x", null, "b", 1, 1))).contains("does not run");
    assertThat(verdict(OVERLOADED, live("x", "a", "c", 1), stop)).contains("moves a job that is");
    assertThat(verdict(OVERLOADED, stop, new Move("x", "a", "c", 3, 1)))
        .contains("stops a job that is");
    assertThat(verdict(OVERLOADED, X_TO_B, new Move("x", "b", "c", 2, 1))).contains("elsewhere");
  }

  @Test
  void holdsTheConcurrencyLimits() {
    Move[] both = {X_TO_B, live("y", "a", "c", 1)};
    assertThat(verdict(OVERLOADED, OPTIONS.withConcurrency(2, 2), both)).isEqualTo(SOUND);
    assertThat(verdict(OVERLOADED, OPTIONS.withConcurrency(1, 2), both)).contains("PerWave");
    assertThat(verdict(OVERLOADED, OPTIONS.withConcurrency(2, 1), both)).contains("PerServer");
    Problem arrival = overloaded().server("b", 9).newJob("n", 1).problem();
    assertThat(verdict(arrival, OPTIONS.withConcurrency(2, 1), X_TO_B, live("n", null, "b", 1)))
        .contains("PerServer");
  }

  @Test
  void fullRepairMustBeFullAndStateItsCostAndBound() {
    assertThat(claiming(FEASIBLE, 1, 0)).isEqualTo(SOUND);
    assertThat(claiming(OPTIMAL, 2, 2)).isEqualTo("says cost 2, not 1");
    assertThat(claiming(OPTIMAL, 1, 0)).contains("gap of 1");
    assertThat(claiming(FEASIBLE, 1, 1)).contains("gap of 0");
    assertThat(claiming(FEASIBLE, 1, 2)).contains("above its own cost");
    assertThat(claiming(FEASIBLE, 1, -1)).contains("negative");
    assertThat(claiming(OPTIMAL, 1, 1, new Unresolved("a", null, "why"))).contains("unresolved");
    assertThat(claiming(INFEASIBLE, 1, 1)).contains("repairs everything");
    assertThat(verdict(OVERLOADED)).contains("server a is over capacity");
    assertThat(verdict(fleet().newJob("x", 1).problem())).contains("job x has no place");
    assertThat(verdict(fleet().server("a", 9, ServerState.DOWN).job("x", 0).problem()))
        .contains("DOWN but not empty");
  }

  @Test
  void partialRepairMustListExactlyWhatItLeaves() {
    Problem problem = overloaded().server("b", 1).newJob("n", 2).problem();
    Unresolved server = new Unresolved("a", "x", "why");
    Unresolved job = new Unresolved(null, "n", "why");
    assertThat(leaving(problem, server, job)).isEqualTo(SOUND);
    assertThat(leaving(problem, job)).contains("server a is left broken");
    assertThat(leaving(problem, server)).contains("job n is left without a place");
    assertThat(leaving(problem, new Unresolved("b", null, "why"))).contains("not broken");
    assertThat(leaving(problem, new Unresolved(null, "x", "why"))).contains("names no job");
    assertThat(leaving(problem, new Unresolved("a", "x", " "))).contains("no reason");
  }

  @Test
  void sumsAreExactAndDoNotWrapAround() {
    long largest = 1L << 50;
    Fleets full = fleet().server("a", largest).job("x", largest - 1).job("y", 1);
    assertThat(verdict(full.problem())).isEqualTo(SOUND);
    assertThat(verdict(full.job("z", Resources.of(0).withThousandths(1)).problem()))
        .contains("over capacity");
    for (int job = 0; job < 16; job++) {
      assertThat(verdict(full.job("j" + job, largest).problem())).contains("over capacity");
    }
  }
}
