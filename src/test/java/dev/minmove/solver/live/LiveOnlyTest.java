package dev.minmove.solver.live;

import static dev.minmove.solver.EndStates.OPTIONS;
import static dev.minmove.solver.EndStates.solved;
import static dev.minmove.solver.EndStates.written;
import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Fleets;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import org.junit.jupiter.api.Test;

class LiveOnlyTest {
  private static final SolveOptions LIVE = OPTIONS.withAllowStops(false);

  /** Adds two full servers that must swap their jobs. */
  private static Fleets withSwap(Fleets fleet, Object suffix) {
    return fleet
        .server("a" + suffix, 5)
        .job("x" + suffix, 6)
        .server("b" + suffix, 6)
        .job("y" + suffix, 5);
  }

  /** Adds a server that is free now, but that a new job needs in the end. */
  private static Fleets withParking(Fleets fleet) {
    return fleet.server("c", 5).labelled("k", "v").newJob("n", 5).requiring("k", "v");
  }

  @Test
  void parksAJobAndPaysForEachHop() {
    Fleets fleet = withParking(withSwap(fleet(), ""));
    assertThat(solved(fleet.problem(), OPTIONS).cost()).isEqualTo(3);
    Repair repair = solved(fleet.problem(), LIVE);
    assertThat(written(repair.moves())).containsExactly("y>c 1", "x>b 2", "y>a 3", "n>c 4");
    assertThat(repair.status()).isEqualTo(Status.OPTIMAL);
    assertThat(repair.cost()).isEqualTo(4);
  }

  @Test
  void prefersADearerRepairToAStop() {
    Fleets fleet =
        fleet()
            .server("a", 5)
            .job("x", 6)
            .server("b", 10)
            .job("y", 4)
            .job("v", 2)
            .job("w", 2)
            .server("c", 2)
            .server("d", 2);
    assertThat(solved(fleet.problem(), OPTIONS).cost()).isEqualTo(2);
    Repair repair = solved(fleet.problem(), LIVE);
    assertThat(repair.status()).isEqualTo(Status.OPTIMAL);
    assertThat(repair.cost()).isEqualTo(3);
  }

  @Test
  void provesThatASwapNeedsAStopAndStillRepairsTheRest() {
    Fleets fleet = withSwap(fleet(), "").server("c", 2).job("z", 3).server("d", 3);
    Repair repair = solved(fleet.problem(), LIVE);
    assertThat(repair.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(written(repair.moves())).containsExactly("z>d 1");
    assertThat(repair.unresolved()).extracting(Unresolved::server).containsExactly("a");
    assertThat(repair.unresolved().get(0).reason()).contains("every full repair stops a job");
  }

  @Test
  void hopelessJobDoesNotBlockParkingForOthers() {
    Repair repair = solved(withParking(withSwap(fleet(), "")).newJob("huge", 99).problem(), LIVE);
    assertThat(repair.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(repair.unresolved()).extracting(Unresolved::job).containsExactly("huge");
  }

  @Test
  void repairsAFleetOfSwapsThatIsFarBeyondTheExactSearch() {
    Fleets fleet = withParking(fleet());
    for (int swap = 0; swap < 200; swap++) {
      withSwap(fleet, swap);
    }
    Repair repair = solved(fleet.problem(), LIVE.withWorkLimit(30_000_000));
    assertThat(repair.status().repairsEverything()).isTrue();
    assertThat(repair.cost()).isBetween(402L, 601L);
  }
}
