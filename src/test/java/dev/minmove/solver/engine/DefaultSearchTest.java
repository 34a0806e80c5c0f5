package dev.minmove.solver.engine;

import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.BruteForce;
import dev.minmove.solver.EndStates;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.verify.Verifier;
import java.util.OptionalLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DefaultSearchTest {
  private static Repair solved(Problem problem) {
    return EndStates.solved(problem, EndStates.OPTIONS);
  }

  @Property(tries = 3000, seed = "5")
  void provesWhatBruteForceFinds(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = RandomProblems.small(seed);
    OptionalLong optimum = BruteForce.optimum(problem);
    Repair repair = solved(problem);
    assertThat(repair.status()).isEqualTo(optimum.isPresent() ? Status.OPTIMAL : Status.INFEASIBLE);
    optimum.ifPresent(cost -> assertThat(repair.cost()).isEqualTo(cost));
  }

  @Test
  void oneHopelessJobBlocksNoOtherRepair() {
    Problem problem =
        fleet()
            .server("leaving", 100, ServerState.DRAINING)
            .job("giant", 50)
            .job("small", 1)
            .server("a", 11)
            .job("a1", 6)
            .job("a2", 6)
            .server("b", 10)
            .job("b1", 4)
            .job("b2", 4)
            .problem();
    Repair repair = solved(problem);
    assertThat(repair.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(repair.unresolved()).extracting(Unresolved::server).containsOnly("leaving");
    assertThat(repair.cost()).as("one job placed and one swap").isEqualTo(3);
  }

  @Test
  void aRepairThatThePartialSearchCompletesIsReportedAsOneAtEveryLimit() {
    Problem problem = RandomProblems.upTo(-2305425318144434888L, 10, 40);
    for (long limit = 0; limit < 30_000; limit += 100) {
      SolveOptions options = EndStates.OPTIONS.withWorkLimit(limit);
      assertThat(Verifier.findFault(problem, options, Solver.solve(problem, options))).isEmpty();
    }
  }

  @Test
  void moveCostsOfVeryDifferentSizeAreProved() {
    Problem problem = RandomProblems.upTo(2535512526713557461L, 4, 7);
    Repair repair = EndStates.solved(problem, EndStates.OPTIONS.withWorkLimit(200_000));
    assertThat(repair.status()).isEqualTo(Status.OPTIMAL);
    assertThat(repair.cost()).isEqualTo(BruteForce.optimum(problem).orElseThrow());
  }

  @Test
  void theSizeOfTheNumbersCostsNoWork() {
    assertThat(solved(swapAtScale(1L << 45)).work())
        .isLessThan(3 * solved(swapAtScale(1000)).work());
  }

  private static Problem swapAtScale(long unit) {
    return fleet()
        .server("a", 10 * unit + 9)
        .job("a1", 6 * unit + 1)
        .job("a2", 6 * unit + 2)
        .server("b", 10 * unit + 9)
        .job("b1", 4 * unit + 3)
        .job("b2", 4 * unit + 5)
        .problem();
  }
}
