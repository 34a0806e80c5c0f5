package dev.minmove.solver.bound;

import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.BruteForce;
import dev.minmove.solver.Fleets;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class InfeasibilityChecksTest {
  private static boolean impossible(Problem problem) {
    return InfeasibilityChecks.exist(
        new Instance(problem), new WorkBudget(Long.MAX_VALUE, Backstop.NEVER));
  }

  private static Fleets servers(int count, long capacity) {
    Fleets fleet = fleet();
    for (int server = 0; server < count; server++) {
      fleet.server("s" + server, capacity);
    }
    return fleet;
  }

  private static Problem withNewJobs(Fleets fleet, int count, long smallest) {
    for (int job = 0; job < count; job++) {
      fleet.newJob("j" + job, smallest + job % 7);
    }
    return fleet.problem();
  }

  @Test
  void findsTooMuchLoadInTotal() {
    assertThat(impossible(servers(2, 10).job("a", 9).job("b", 9).job("c", 3).problem())).isTrue();
  }

  @Test
  void findsTooMuchLoadWhereTheTotalOverflowsALong() {
    long size = 1L << 50;
    assertThat(impossible(withNewJobs(servers(10_000, size), 10_001, size - 7))).isTrue();
    assertThat(impossible(withNewJobs(servers(10_000, size), 10_000, size - 7))).isFalse();
  }

  @Test
  void findsAJobThatFitsNowhereBesideThePins() {
    Fleets fleet =
        fleet().server("a", 10).job("p", 5).pinned().server("b", 10).job("q", 5).pinned();
    assertThat(impossible(fleet.job("x", 6).problem())).isTrue();
  }

  @Test
  void findsRoomTooFragmentedToCountUp() {
    assertThat(impossible(withNewJobs(servers(1000, 1000), 2001, 334))).isTrue();
    assertThat(impossible(withNewJobs(servers(1000, 1000), 2000, 334))).isFalse();
  }

  @Test
  void findsAGroupLargerThanTheFleet() {
    Fleets fleet = servers(2, 10).job("a", 1).inGroup("g").job("b", 1).inGroup("g");
    assertThat(impossible(fleet.problem())).isFalse();
    assertThat(impossible(fleet.job("c", 1).inGroup("g").problem())).isTrue();
  }

  @Property(tries = 4000, seed = "2")
  void neverRulesOutAFleetThatHasARepair(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = RandomProblems.small(seed);
    assertThat(impossible(problem) && BruteForce.optimum(problem).isPresent()).isFalse();
  }
}
