package dev.minmove.solver;

import static dev.minmove.solver.EndStates.solved;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.OptionalLong;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;

/** A problem is made from a seed, which a failure prints. A smaller seed is no simpler. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class SolverPropertiesTest {
  private static final SolveOptions AMPLE = SolveOptions.within(Duration.ofSeconds(20));
  private static final SolveOptions LIVE = AMPLE.withAllowStops(false);

  private static void assertProved(Problem problem, SolveOptions options, OptionalLong optimum) {
    Repair repair = solved(problem, options);
    assertThat(repair.status())
        .as("%s", problem)
        .isEqualTo(optimum.isPresent() ? Status.OPTIMAL : Status.INFEASIBLE);
    optimum.ifPresent(cost -> assertThat(repair.cost()).as("%s", problem).isEqualTo(cost));
  }

  @Property(tries = 3000, seed = "1")
  void provesWhatEnumerationFinds(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = RandomProblems.small(seed);
    assertProved(problem, AMPLE, BruteForce.optimum(problem));
  }

  @Property(tries = 2000, seed = "2")
  void liveOnlyProvesWhatShortestPathsFind(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = RandomProblems.upTo(seed, 4, 7);
    assertProved(problem, LIVE, BruteForce.liveOptimum(problem));
  }

  @Property(tries = 1500, seed = "9")
  void stopsNoJobIfALiveRepairCostsTheSame(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = RandomProblems.upTo(seed, 4, 9);
    Repair repair = solved(problem, AMPLE);
    boolean stops = repair.status() == Status.OPTIMAL && EndStates.stops(repair.moves()) > 0;
    Statistics.collect(stops);
    Statistics.coverage(seen -> seen.check(true).count(count -> count >= 25));
    if (stops) {
      assertThat(BruteForce.liveOptimum(problem).orElse(Long.MAX_VALUE))
          .isGreaterThan(repair.cost());
    }
  }

  @Tag("long")
  @Property(tries = 50_000, seed = "3")
  void provesWhatEnumerationFindsAtLength(@ForAll(supplier = Seeds.class) long seed) {
    provesWhatEnumerationFinds(seed);
    liveOnlyProvesWhatShortestPathsFind(seed);
  }

  @Property(tries = 1500, seed = "4")
  void claimsNothingFalseUnderAnyLimit(
      @ForAll(supplier = Seeds.class) long seed,
      @ForAll("limits") long limit,
      @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 4, 7);
    OptionalLong optimum =
        allowStops ? BruteForce.optimum(problem) : BruteForce.liveOptimum(problem);
    Repair repair = solved(problem, AMPLE.withAllowStops(allowStops).withWorkLimit(limit / 20));
    if (optimum.isPresent()) {
      assertThat(repair.status()).isNotEqualTo(Status.INFEASIBLE);
      assertThat(repair.lowerBound()).isLessThanOrEqualTo(optimum.getAsLong());
    }
  }

  @Property(tries = 600, seed = "5")
  void staysSafeWithinConcurrencyLimits(
      @ForAll(supplier = Seeds.class) long seed,
      @ForAll boolean allowStops,
      @ForAll @IntRange(min = 1, max = 6) int perWave,
      @ForAll @IntRange(min = 1, max = 3) int perServer) {
    Problem problem = RandomProblems.upTo(seed, 20, 80);
    SolveOptions options = AMPLE.withAllowStops(allowStops).withWorkLimit(300_000);
    Repair free = solved(problem, options);
    Repair limited = solved(problem, options.withConcurrency(perWave, perServer));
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
      @ForAll(supplier = Seeds.class) long seed,
      @ForAll("limits") long limit,
      @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 10, 40);
    SolveOptions options = AMPLE.withAllowStops(allowStops).withWorkLimit(limit);
    Repair repair = solved(problem, options);
    assertThat(Solver.solve(problem, options)).isEqualTo(repair);
    assertThat(Solver.solve(problem, options.withWorkLimit(repair.work()))).isEqualTo(repair);
  }

  @Property(tries = 400, seed = "7")
  void cutByTheBackstopIsReproducedByItsWork(
      @ForAll(supplier = Seeds.class) long seed,
      @ForAll("limits") long cut,
      @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 10, 40);
    SolveOptions options = AMPLE.withAllowStops(allowStops);
    Repair repair = Solver.solve(problem, options, work -> work >= cut);
    assertThat(solved(problem, options.withWorkLimit(repair.work()))).isEqualTo(repair);
  }

  @Property(tries = 600, seed = "8")
  void longerLimitIsNeverWorse(
      @ForAll(supplier = Seeds.class) long seed,
      @ForAll("limits") long limit,
      @ForAll("limits") long extra,
      @ForAll boolean allowStops) {
    Problem problem = RandomProblems.upTo(seed, 10, 40);
    SolveOptions options = AMPLE.withAllowStops(allowStops);
    Repair shorter = solved(problem, options.withWorkLimit(limit));
    Repair longer = solved(problem, options.withWorkLimit(limit + extra));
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

  /** Up to a million, with every order of magnitude alike. */
  @Provide
  Arbitrary<Long> limits() {
    return Arbitraries.randomValue(random -> (long) random.nextInt(1 << (6 + random.nextInt(15))));
  }
}
