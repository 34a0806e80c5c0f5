package dev.minmove.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.verify.Verifier;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** A problem is made from a seed, which a failure prints. A smaller seed is no simpler. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class SolverPropertiesTest {
  private static final SolveOptions AMPLE = SolveOptions.within(Duration.ofSeconds(20));

  private static Repair verified(Problem problem, SolveOptions options) {
    Repair repair = Solver.solve(problem, options);
    assertThat(Verifier.findFault(problem, options, repair))
        .as("%s%n%s", problem, repair)
        .isEmpty();
    return repair;
  }

  @Property(tries = 1500, seed = "4")
  void claimsNothingFalseUnderAnyLimit(
      @ForAll("seeds") long seed, @ForAll("limits") long limit, @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 4, 7);
    OptionalLong optimum =
        allowStops ? BruteForce.optimum(problem) : BruteForce.liveOptimum(problem);
    Repair repair = verified(problem, AMPLE.withAllowStops(allowStops).withWorkLimit(limit / 20));
    if (optimum.isPresent()) {
      assertThat(repair.status()).isNotEqualTo(Status.INFEASIBLE);
      assertThat(repair.lowerBound()).isLessThanOrEqualTo(optimum.getAsLong());
    }
  }

  @Property(tries = 600, seed = "5")
  void staysSafeWithinConcurrencyLimits(
      @ForAll("seeds") long seed,
      @ForAll boolean allowStops,
      @ForAll @IntRange(min = 1, max = 6) int perWave,
      @ForAll @IntRange(min = 1, max = 3) int perServer) {
    Problem problem = RandomProblems.upTo(seed, 20, 80);
    SolveOptions options = AMPLE.withAllowStops(allowStops).withWorkLimit(300_000);
    Repair free = verified(problem, options);
    Repair limited = verified(problem, options.withConcurrency(perWave, perServer));
    assertThat(limited.cost()).isEqualTo(free.cost());
    for (Repair repair : new Repair[] {free, limited}) {
      int[] waves = repair.moves().stream().mapToInt(Move::wave).distinct().toArray();
      assertThat(waves.length == 0 || waves[waves.length - 1] == waves.length)
          .as("no wave is empty in %s", repair)
          .isTrue();
    }
  }

  @Property(tries = 400, seed = "6")
  void itsWorkAsALimitGivesTheSameRepair(
      @ForAll("seeds") long seed, @ForAll("limits") long limit, @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 10, 40);
    SolveOptions options = AMPLE.withAllowStops(allowStops).withWorkLimit(limit);
    Repair repair = verified(problem, options);
    assertThat(Solver.solve(problem, options)).isEqualTo(repair);
    assertThat(Solver.solve(problem, options.withWorkLimit(repair.work()))).isEqualTo(repair);
  }

  @Property(tries = 400, seed = "7")
  void cutByTheBackstopIsReproducedByItsWork(
      @ForAll("seeds") long seed, @ForAll("limits") long cut, @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 10, 40);
    SolveOptions options = AMPLE.withAllowStops(allowStops);
    Repair repair = Solver.solve(problem, options, work -> work >= cut);
    assertThat(verified(problem, options.withWorkLimit(repair.work()))).isEqualTo(repair);
  }

  @Property(tries = 600, seed = "8")
  void longerLimitIsNeverWorse(
      @ForAll("seeds") long seed,
      @ForAll("limits") long limit,
      @ForAll("limits") long extra,
      @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 10, 40);
    SolveOptions options = AMPLE.withAllowStops(allowStops);
    Repair shorter = verified(problem, options.withWorkLimit(limit));
    Repair longer = verified(problem, options.withWorkLimit(limit + extra));
    if (shorter.status().repairsEverything()) {
      assertThat(longer.status().repairsEverything()).isTrue();
      assertThat(longer.cost()).isLessThanOrEqualTo(shorter.cost());
    }
    if (shorter.status() == Status.INFEASIBLE) {
      assertThat(longer.status()).isEqualTo(Status.INFEASIBLE);
    } else if (longer.status() != Status.INFEASIBLE) {
      assertThat(longer.lowerBound()).isGreaterThanOrEqualTo(shorter.lowerBound());
    }
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  /** Up to a million, with every order of magnitude alike. */
  @Provide
  Arbitrary<Long> limits() {
    return Arbitraries.randomValue(random -> (long) random.nextInt(1 << (6 + random.nextInt(15))));
  }
}
