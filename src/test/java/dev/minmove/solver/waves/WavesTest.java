package dev.minmove.solver.waves;

import static dev.minmove.solver.EndStates.OPTIONS;
import static dev.minmove.solver.EndStates.written;
import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.EndStates;
import dev.minmove.solver.Fleets;
import dev.minmove.solver.Move;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import java.util.List;
import org.junit.jupiter.api.Test;

class WavesTest {
  private static List<Move> plan(Fleets fleet, String moves, SolveOptions options) {
    Instance instance = new Instance(fleet.problem());
    Ordering ordering = Ordering.of(instance, EndStates.after(instance, moves));
    return EndStates.waves(instance, options, ordering.steps());
  }

  private static List<String> plan(Fleets fleet, String moves) {
    return written(plan(fleet, moves, OPTIONS));
  }

  @Test
  void moveWaitsOnlyForTheRoomThatItNeeds() {
    Fleets fleet =
        fleet()
            .server("a", 1)
            .job("x", 5)
            .server("b", 5)
            .job("y", 4)
            .server("c", 9)
            .job("z", 2)
            .server("d", 2);
    assertThat(plan(fleet, "x>b y>c z>d")).containsExactlyInAnyOrder("z>d 1", "y>c 1", "x>b 2");
  }

  @Test
  void moveWithALineBehindItGetsTheFreeRoomFirst() {
    Fleets fleet =
        fleet()
            .server("a", 0)
            .job("v", 5)
            .server("b", 0)
            .job("w", 5)
            .server("c", 5)
            .job("x", 5)
            .server("d", 10)
            .job("y", 5)
            .server("e", 5);
    assertThat(plan(fleet, "v>d w>c x>d y>e"))
        .containsExactlyInAnyOrder("y>e 1", "x>d 1", "v>d 2", "w>c 2");
  }

  @Test
  void aJobWaitsForRoomAndItsOwnRulesButNotForThoseOfItsNeighbours() {
    Fleets overloaded = fleet().server("a", 1).job("y", 2).server("b", 9).newJob("x", 0);
    Fleets unlabelled =
        fleet()
            .server("a", 9)
            .job("y", 1)
            .requiring("k", "v")
            .server("b", 9)
            .labelled("k", "v")
            .newJob("x", 0);
    Fleets crowded =
        fleet()
            .server("a", 9)
            .job("y", 1)
            .inGroup("g")
            .job("z", 1)
            .inGroup("g")
            .server("b", 9)
            .newJob("x", 0);
    Fleets sameGroup =
        fleet().server("a", 9).job("y", 1).inGroup("g").server("b", 9).newJob("x", 0).inGroup("g");
    for (Fleets fleet : List.of(overloaded, sameGroup)) {
      assertThat(plan(fleet, "x>a y>b")).containsExactly("y>b 1", "x>a 2");
    }
    for (Fleets fleet : List.of(unlabelled, crowded)) {
      assertThat(plan(fleet, "x>a y>b")).containsExactly("y>b 1", "x>a 1");
    }
  }

  @Test
  void swapOfFullServersStopsTheCheaperJobOrElseTheSmaller() {
    assertThat(plan(fleet().server("a", 5).job("x", 6).server("b", 6).job("y", 5), "x>b y>a"))
        .containsExactly("x>b 1", "y>a 1..2");
    assertThat(
            plan(
                fleet().server("a", 5).job("x", 6).server("b", 6).job("y", 5).costing(2),
                "x>b y>a"))
        .containsExactly("y>a 1", "x>b 1..2");
  }

  @Test
  void cycleWithRoomAnywhereNeedsNoStop() {
    Fleets fleet = fleet().server("a", 5).job("x", 6).server("b", 11).job("y", 5);
    assertThat(plan(fleet, "x>b y>a")).containsExactly("x>b 1", "y>a 2");
  }

  @Test
  void stopWaitsUntilTheRestOfItsCycleCanFollow() {
    Fleets fleet =
        fleet()
            .server("a", 4)
            .job("x", 6)
            .server("b", 6)
            .job("y", 5)
            .server("c", 5)
            .job("z", 4)
            .job("u", 5)
            .server("d", 5)
            .job("v", 5)
            .server("e", 5)
            .job("w", 5)
            .server("f", 5);
    // y needs u gone, which takes three waves; z stops for it in the fourth and no sooner.
    assertThat(plan(fleet, "x>b y>c z>a u>d v>e w>f"))
        .containsExactly("w>f 1", "v>e 2", "u>d 3", "y>c 4", "x>b 5", "z>a 4..6");
  }

  @Test
  void movesThatFollowAStopArePutOffWithIt() {
    Fleets fleet =
        fleet()
            .server("a", 4)
            .job("x", 6)
            .server("b", 6)
            .job("y", 5)
            .job("u", 5)
            .server("c", 5)
            .job("z", 4)
            .server("d", 5)
            .job("v", 5)
            .server("e", 5)
            .job("w", 5)
            .server("f", 5);
    assertThat(plan(fleet, "x>b y>c z>a u>d v>e w>f")).contains("y>c 3", "x>b 4", "z>a 3..5");
  }

  @Test
  void limitsSpreadADrainOverTheFewestWaves() {
    Fleets fleet = fleet();
    StringBuilder moves = new StringBuilder();
    for (int server = 0; server < 3; server++) {
      fleet.server("t" + server, 9).server("s" + server, 9, ServerState.DRAINING);
      for (int job = 0; job < 4; job++) {
        fleet.job("j" + server + job, 1);
        moves.append(" j" + server + job + ">t" + server);
      }
    }
    int any = SolveOptions.UNLIMITED;
    for (int[] limits :
        new int[][] {{any, any, 1}, {5, any, 3}, {any, 2, 2}, {any, 1, 4}, {1, 1, 12}}) {
      List<Move> plan =
          plan(fleet, moves.toString(), OPTIONS.withConcurrency(limits[0], limits[1]));
      assertThat(plan.get(11).wave()).isEqualTo(limits[2]);
    }
  }

  @Test
  void ringOfFiftyThousandFullServersNeedsOneStop() {
    int size = 50_000;
    Fleets fleet = fleet();
    StringBuilder moves = new StringBuilder();
    for (int i = 0; i < size; i++) {
      fleet.server("s" + i, 1).job("j" + i, 1);
      moves.append(" j" + i + ">s" + (i + 1) % size);
    }
    assertThat(EndStates.stops(plan(fleet, moves.toString(), OPTIONS))).isEqualTo(1);
  }
}
