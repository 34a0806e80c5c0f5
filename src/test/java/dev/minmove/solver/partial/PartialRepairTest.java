package dev.minmove.solver.partial;

import static dev.minmove.solver.EndStates.OPTIONS;
import static dev.minmove.solver.EndStates.solved;
import static dev.minmove.solver.EndStates.written;
import static dev.minmove.solver.Fleets.fleet;
import static dev.minmove.solver.ServerState.DOWN;
import static dev.minmove.solver.ServerState.DRAINING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Fleets;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.RandomProblems.Feature;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.Server;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.partial.EveryHarmlessPlacement.Outcome;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class PartialRepairTest {
  private static Repair partial(Fleets fleet) {
    Repair repair = solved(fleet.problem(), OPTIONS);
    assertThat(repair.status()).isEqualTo(Status.INFEASIBLE);
    return repair;
  }

  @Test
  void relievesAServerThatStaysOver() {
    Repair repair =
        partial(fleet().server("a", 10).job("x", 7).job("y", 7).job("z", 7).server("b", 10));
    assertThat(repair.moves()).extracting(Move::to).containsExactly("b");
    assertThat(repair.unresolved())
        .singleElement()
        .extracting(Unresolved::reason)
        .asString()
        .startsWith("load 14 is 4 over");
  }

  @Test
  void aConflictThatCannotBeMendedHidesNoOverload() {
    Fleets fleet =
        fleet()
            .server("a", 10)
            .job("w1", 1)
            .inGroup("w")
            .job("w2", 1)
            .inGroup("w")
            .job("x", 5)
            .job("y", 5)
            .server("b", 10)
            .job("w3", 1)
            .inGroup("w");
    Repair repair = partial(fleet);
    assertThat(repair.moves()).singleElement().extracting(Move::job).isIn("x", "y");
    assertThat(repair.unresolved())
        .singleElement()
        .extracting(Unresolved::reason)
        .asString()
        .contains("group w");
  }

  @Test
  void aConflictAmongItsNeighboursBarsNoJob() {
    Fleets fleet =
        fleet()
            .server("a", 10, DOWN)
            .job("x", 1)
            .server("b", 10)
            .job("w1", 1)
            .inGroup("w")
            .job("w2", 1)
            .inGroup("w");
    assertThat(written(partial(fleet).moves())).containsExactly("x>b 1");
  }

  @Test
  void theWorstShareOfCapacityGetsTheRoom() {
    Fleets fleet =
        fleet()
            .server("large", 100)
            .job("l", 101)
            .pinned()
            .job("l1", 4)
            .job("l2", 4)
            .server("small", 10)
            .job("s", 11)
            .pinned()
            .job("s1", 4)
            .server("free", 4);
    assertThat(written(partial(fleet).moves())).containsExactly("s1>free 1");
  }

  @Test
  void strandedJobsComeBeforeOverloadsAndThoseBeforeDrains() {
    Fleets fleet =
        fleet()
            .server("leaving", 9, DRAINING)
            .job("d", 3)
            .server("over", 4)
            .job("o", 3)
            .job("p", 3)
            .pinned()
            .server("dead", 9, DOWN)
            .job("s", 3)
            .server("free", 3);
    assertThat(partial(fleet).moves()).extracting(Move::job).containsExactly("s");
    assertThat(partial(fleet.server("more", 3)).moves())
        .extracting(Move::job)
        .containsExactlyInAnyOrder("s", "o");
  }

  @Test
  void noNumberOfLowerPrioritiesCountsForAHigherOneEvenIfRoomMustBeMade() {
    Fleets fleet = fleet();
    for (int i = 0; i < 40; i++) {
      fleet.server("s" + i, 10).job("a" + i, 4).job("b" + i, 3).newJob("test" + i, 3);
    }
    List<Job> jobs = new ArrayList<>(fleet.problem().jobs());
    jobs.add(new Job("billing", Resources.of(9), null).withPriority(1));

    Repair repair = solved(fleet.problem().withJobs(jobs), OPTIONS);

    assertThat(repair.moves()).extracting(Move::job).contains("billing");
    assertThat(repair.unresolved())
        .extracting(Unresolved::job)
        .allMatch(job -> job.startsWith("test"));
    assertThat(repair.unresolved()).hasSizeBetween(4, 5);
  }

  @Test
  void solvesFleetsWhoseSumsPassALong() {
    Resources crumb = Resources.of(0).withThousandths(1);
    long largest = 1L << 50;
    for (int count : new int[] {5, 20}) {
      Fleets fleet = fleet().server("a", largest);
      for (int i = 0; i < count; i++) {
        fleet.job("x" + i, largest);
      }
      fleet.server("b", largest).job("crumb", crumb);
      assertThat(partial(fleet).unresolved().get(0).reason())
          .startsWith("load " + count * largest + " is " + (count - 1) * largest + " over");
      for (int i = 1; i < count; i++) {
        fleet.server("empty" + i, largest);
      }
      Repair repair = solved(fleet.problem(), OPTIONS);
      assertThat(repair.status()).isEqualTo(Status.OPTIMAL);
      assertThat(repair.cost()).isEqualTo(count - 1);
      SolveOptions paper = OPTIONS.withAlgorithm(Algorithm.COMMITMENT_IDA).withWorkLimit(100_000);
      assertThat(solved(fleet.problem(), paper).cost()).isEqualTo(count - 1);
    }
  }

  @Test
  void aSearchThatIsCutAtOnceStillGivesGreedyRelief() {
    Fleets fleet = fleet().server("a", 10).job("x", 7).job("y", 7).job("z", 7).server("b", 10);
    for (SolveOptions options : List.of(OPTIONS, OPTIONS.withAllowStops(false))) {
      assertThat(Solver.solve(fleet.problem(), options, work -> true).moves()).hasSize(1);
    }
    assertThat(Solver.solve(fleet.server("c", 10).problem(), OPTIONS, work -> true).status())
        .isEqualTo(Status.FEASIBLE);
  }

  @Property(tries = 500, seed = "1", maxDiscardRatio = 20)
  void doesWhatEnumerationFindsBest(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = shrunken(seed, 4, 6);
    Repair repair = solved(problem, OPTIONS);
    Assume.that(repair.status() == Status.INFEASIBLE);
    EveryHarmlessPlacement all = new EveryHarmlessPlacement(problem);
    assertThat(all.of(problem.after(repair.moves()))).as("%s", problem).isEqualTo(all.best());
  }

  @Property(tries = 120, seed = "2", maxDiscardRatio = 20)
  void harmsNothingAndLeavesNothingForASecondPlan(
      @ForAll(supplier = Seeds.class) long seed, @ForAll boolean allowStops) {
    Problem problem = shrunken(seed, 12, 50);
    SolveOptions options = OPTIONS.withAllowStops(allowStops).withWorkLimit(100_000_000);
    Repair repair = solved(problem, options);
    Assume.that(repair.status() == Status.INFEASIBLE && repair.work() < options.workLimit());
    Problem after = problem.after(repair.moves());
    EveryHarmlessPlacement all = new EveryHarmlessPlacement(problem);

    assertThat(Integer.signum(Outcome.BY_DAMAGE.compare(all.of(after), all.of(problem))))
        .isEqualTo(repair.moves().isEmpty() ? 0 : -1);
    assertThat(solved(after, options).moves()).as("%s", problem).isEmpty();
  }

  /** Returns a fleet with priorities, some of whose servers have lost capacity or gone down. */
  static Problem shrunken(long seed, int mostServers, int mostJobs) {
    Random random = new Random(seed);
    Set<Feature> features = EnumSet.allOf(Feature.class);
    features.removeIf(feature -> feature == Feature.HUGE_AMOUNTS || random.nextBoolean());
    Problem problem =
        RandomProblems.of(
            seed,
            2 + random.nextInt(mostServers - 1),
            mostJobs - random.nextInt(mostJobs / 2),
            features);
    List<Server> servers = new ArrayList<>();
    for (Server server : problem.servers()) {
      Map<String, Long> less = server.capacity().toThousandths();
      less.replaceAll((name, amount) -> amount * 3 / 5);
      servers.add(
          switch (random.nextInt(8)) {
            case 0 -> server.withState(DOWN);
            case 1, 2 -> server.withCapacity(Resources.ofThousandths(less));
            default -> server;
          });
    }
    return new Problem(
        servers,
        problem.jobs().stream().map(job -> job.withPriority(random.nextInt(3) - 1)).toList());
  }
}
