package dev.minmove.solver.explain;

import static dev.minmove.solver.Fleets.fleet;
import static dev.minmove.solver.ServerState.CORDONED;
import static dev.minmove.solver.ServerState.DOWN;
import static dev.minmove.solver.ServerState.DRAINING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Fleets;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.OrderedMoves.Ending;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnresolvedReasonsTest {
  private static List<Unresolved> unresolved(Fleets fleet, Ending ending) {
    return UnresolvedReasons.list(
        new Instance(fleet.problem()), new OrderedMoves(List.of(), 0, ending));
  }

  private static Unresolved first(Fleets fleet) {
    return unresolved(fleet, Ending.NO_REPAIR).get(0);
  }

  @Test
  void namesAJobThatFitsNowhereInTheUsersUnits() {
    Resources cpu = Resources.of("cpu", 0);
    Fleets fleet =
        fleet()
            .server(new Server("a", cpu.withThousandths(2250)))
            .job("small", cpu.withThousandths(500))
            .job("big", cpu.withThousandths(4500))
            .server(new Server("b", cpu.withThousandths(4125)));
    assertThat(first(fleet))
        .isEqualTo(
            new Unresolved(
                "a",
                "big",
                "cpu 5 is 2.75 over the capacity of 2.25: job big fits nowhere; it needs 4.5 cpu, 0.375 more than the largest ACTIVE server has"));
  }

  @Test
  void namesAJobThatNoServerCanHoldInAllResourcesAtOnce() {
    Fleets fleet =
        fleet()
            .server(new Server("a", Resources.of("cpu", 9).and("mem", 1)))
            .job("x", Resources.of("cpu", 2).and("mem", 2))
            .server(new Server("b", Resources.of("cpu", 1).and("mem", 9)));
    assertThat(first(fleet).reason())
        .endsWith("is large enough in every resource for cpu 2, mem 2");
  }

  @Test
  void namesAResourceThatNoServerHas() {
    assertThat(first(fleet().server("a", 9).job("x", Resources.of("gpu", 1))).reason())
        .startsWith("gpu 1 is 1 over the capacity of 0: job x fits nowhere");
  }

  @Test
  void saysWhenNoSingleMoveWouldDo() {
    Fleets fleet = fleet().server("a", 3).job("x", 3).job("y", 2).job("z", 2).server("b", 3);
    assertThat(first(fleet).reason())
        .contains("more than one job must leave; job x would fit on b");
  }

  @Test
  void namesPins() {
    assertThat(
            first(fleet().server("a", 9).job("x", 4).pinned().job("y", 6).pinned().job("z", 7))
                .reason())
        .endsWith("its pinned jobs alone exceed its load; the largest is job y with 6 load");
    assertThat(
            first(fleet().server("a", 9, DRAINING).job("x", 1).job("y", 1).pinned().server("b", 1)))
        .isEqualTo(new Unresolved("a", "y", "DRAINING but still holds 2 jobs: job y is pinned"));
    assertThat(
            first(
                    fleet()
                        .server("a", 9)
                        .job("x", 1)
                        .pinned()
                        .inGroup("g")
                        .job("y", 1)
                        .pinned()
                        .inGroup("g"))
                .reason())
        .isEqualTo("job x shares it with job y of anti-affinity group g: both are pinned");
  }

  @Test
  void namesALabelThatNoActiveServerHas() {
    Fleets fleet =
        fleet()
            .server("a", 9)
            .job("x", 1)
            .requiring("php", "8")
            .server("b", 9, CORDONED)
            .labelled("php", "8");
    assertThat(first(fleet).reason())
        .isEqualTo(
            "lacks php=8, which job x requires: there is no ACTIVE server with php=8 for job x");
  }

  @Test
  void saysWhenNoServerIsLeftToTakeAJob() {
    assertThat(first(fleet().server("a", 9, DOWN).job("x", 1)).reason())
        .isEqualTo("DOWN but still holds 1 job: no server is ACTIVE to take job x");
    assertThat(first(fleet().newJob("x", 1)))
        .isEqualTo(new Unresolved(null, "x", "no place: no server is ACTIVE to take job x"));
  }

  @Test
  void namesAGroupWithTooFewServers() {
    Fleets fleet =
        fleet()
            .server("a", 9)
            .job("x", 1)
            .inGroup("g")
            .job("y", 1)
            .inGroup("g")
            .server("b", 9)
            .job("z", 1)
            .inGroup("g");
    assertThat(first(fleet).reason())
        .endsWith("anti-affinity group g has 3 jobs and only 2 servers to spread over");
    assertThat(first(fleet.server("c", 9, CORDONED)).reason())
        .contains("every other ACTIVE server holds a job of anti-affinity group g");
  }

  @Test
  void statesTheShortfallOfTheWholeFleet() {
    Fleets fleet =
        fleet()
            .server("a", 10)
            .job("x", 7)
            .job("y", 6)
            .server("b", 10)
            .job("z", 9)
            .server("c", 10, CORDONED);
    assertThat(first(fleet).reason())
        .endsWith("the fleet's total load of 22 is 2 over its usable capacity of 20");
    assertThat(first(fleet().server("a", 10).job("x", 7).job("y", 6)).reason())
        .endsWith("the fleet's total load of 13 is 3 over its usable capacity of 10");
  }

  @Test
  void tellsFragmentedRoomFromALimitAndFromForbiddenStops() {
    Fleets fleet = fleet().server("a", 10).job("x", 7).job("y", 6).server("b", 10).job("z", 6);
    assertThat(first(fleet).reason())
        .startsWith(
            "load 13 is 3 over the capacity of 10: no server has room for job y (the nearest, b, is 2 load short)")
        .contains("fragmented");
    assertThat(unresolved(fleet, Ending.NONE_FOUND).get(0).reason()).contains("reached its limit");
    assertThat(unresolved(fleet, Ending.NO_LIVE_REPAIR).get(0).reason()).contains("allow stops");
    assertThat(unresolved(fleet, Ending.NONE_FOUND_LIVE).get(0).reason())
        .contains("one with stops");
  }

  @Test
  void explainsEveryServerOfAHugeFleetWithoutOverflow() {
    long largest = 1L << 50;
    Fleets fleet = fleet();
    for (int i = 0; i < 20_000; i++) {
      fleet.server("s" + i, largest).job("x" + i, largest).job("y" + i, 1);
    }
    for (int i = 0; i < 9; i++) {
      fleet.job("z" + i, largest);
    }
    List<String> reasons =
        unresolved(fleet, Ending.NO_REPAIR).stream().map(Unresolved::reason).toList();
    assertThat(reasons).hasSize(20_000);
    assertThat(reasons.get(999))
        .endsWith("is 10133099161603616 over its usable capacity of 22517998136852480000");
    assertThat(reasons.get(1000)).isEqualTo("load is 1 over its capacity");
    assertThat(reasons.get(19_999)).contains("is 10133099161583617 over");
  }
}
