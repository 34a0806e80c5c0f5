package dev.minmove.solver.paper;

import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.BruteForce;
import dev.minmove.solver.EndStates;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Status;
import dev.minmove.solver.engine.DefaultSearch;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SearchOutcome;
import dev.minmove.solver.model.WorkBudget;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PaperSearchTest {
  @Property(tries = 2000, seed = "1")
  void everyAlgorithmProvesWhatBruteForceFinds(
      @ForAll(supplier = Seeds.class) long seed, @ForAll Algorithm algorithm) {
    Problem problem = RandomProblems.upTo(seed, 4, 8);
    OptionalLong optimum = BruteForce.optimum(problem);
    Repair repair = EndStates.solved(problem, EndStates.OPTIONS.withAlgorithm(algorithm));
    assertThat(repair.status()).isEqualTo(optimum.isPresent() ? Status.OPTIMAL : Status.INFEASIBLE);
    optimum.ifPresent(cost -> assertThat(repair.cost()).isEqualTo(cost));
  }

  @ParameterizedTest
  @EnumSource(names = "DEFAULT", mode = EnumSource.Mode.EXCLUDE)
  void agreesWithTheEngineOnThePapersProblems(Algorithm algorithm) {
    for (int seed = 0; seed < 10; seed++) {
      Problem problem = PaperProblems.generate(3, 100, seed);
      Repair repair = EndStates.solved(problem, EndStates.OPTIONS.withAlgorithm(algorithm));
      assertThat(repair.status()).isEqualTo(Status.OPTIMAL);
      assertThat(repair.cost()).isEqualTo(EndStates.solved(problem, EndStates.OPTIONS).cost());
    }
  }

  @ParameterizedTest
  @EnumSource(names = "DEFAULT", mode = EnumSource.Mode.EXCLUDE)
  void stopsAtItsLimitWithATrueBound(Algorithm algorithm) {
    Problem problem = PaperProblems.generate(50, 100, 1);
    SolveOptions options = EndStates.OPTIONS.withAlgorithm(algorithm).withWorkLimit(500_000);
    Repair repair = EndStates.solved(problem, options);
    assertThat(repair.status()).isIn(Status.UNKNOWN, Status.FEASIBLE);
    assertThat(repair.work()).isBetween(500_000L, 501_000L);
    assertThat(repair.lowerBound())
        .isBetween(1L, EndStates.solved(problem, EndStates.OPTIONS).cost());
  }

  @Test
  void theOverloadBoundOfThePapersExampleIsThree() {
    PaperNode node =
        new PaperNode(
            new Instance(
                fleet()
                    .server("c", 10)
                    .job("c1", 10)
                    .job("c2", 1)
                    .job("c3", 2)
                    .server("a", 10)
                    .job("a1", 5)
                    .job("a2", 6)
                    .server("b", 10)
                    .job("b1", 4)
                    .job("b2", 3)
                    .problem()));
    node.commit(0, 0);
    assertThat(new MoveBounds(node, 0).overload()).isEqualTo(3);
  }

  @Test
  void theUnderloadBoundCountsWhatAnEmptyServerMustReceive() {
    Problem problem =
        fleet()
            .server("a", 10)
            .job("w", 5)
            .job("x", 5)
            .job("y", 5)
            .job("z", 4)
            .server("b", 10)
            .problem();
    assertThat(new MoveBounds(new PaperNode(new Instance(problem)), 0).underload()).isEqualTo(2);
  }

  @Test
  void theWasteOfThePapersExampleIsOne() {
    Problem problem =
        fleet().server("a", 10).job("w", 7).job("x", 7).job("y", 4).job("z", 2).problem();
    PaperNode node = new PaperNode(new Instance(problem));
    node.commit(0, 0);
    assertThat(new WastedSpace(node, 0).total()).isEqualTo(1);
  }

  @Test
  void ofTwoTwinsTheEarlierMovesFirstAndToTheLowerServer() {
    Problem problem =
        fleet().server("a", 9).job("x", 5).job("y", 5).server("b", 9).server("c", 9).problem();
    PaperNode node = new PaperNode(new Instance(problem));
    Symmetry symmetry = new Symmetry(node, new int[] {0, 1});
    assertThat(symmetry.covers(1, 1)).isTrue();
    node.commit(0, 2);
    assertThat(IntStream.range(0, 3).filter(server -> symmetry.covers(1, server)))
        .containsExactly(1);
  }

  /** Commits random jobs as a minimal repair has them; no rule may then rule that repair out. */
  @Property(tries = 2000, seed = "2")
  void noBoundOrPruningRuleCutsOffAMinimalRepair(@ForAll(supplier = Seeds.class) long seed) {
    Instance instance = new Instance(RandomProblems.small(seed));
    SearchOutcome minimal =
        DefaultSearch.search(
            instance, new WorkBudget(Long.MAX_VALUE, Backstop.NEVER), unused -> {});
    Assume.that(minimal.complete());
    PaperNode node = new PaperNode(instance);
    Random random = new Random(seed);
    int movesLeft = 0;
    for (int job = 0; job < instance.jobs(); job++) {
      if (random.nextBoolean()) {
        node.commit(job, minimal.target()[job]);
      } else if (minimal.target()[job] != instance.home(job)) {
        movesLeft++;
      }
    }
    for (int r = 0; r < instance.resources(); r++) {
      assertThat(new MoveBounds(node, r).overload()).isLessThanOrEqualTo(movesLeft);
      assertThat(new MoveBounds(node, r).underload()).isLessThanOrEqualTo(movesLeft);
      assertThat(new WastedSpace(node, r).exceedsSlack()).isFalse();
    }
  }
}
