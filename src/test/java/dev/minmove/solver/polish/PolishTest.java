package dev.minmove.solver.polish;

import static dev.minmove.solver.EndStates.OPTIONS;
import static dev.minmove.solver.EndStates.written;
import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.EndStates;
import dev.minmove.solver.Fleets;
import dev.minmove.solver.Move;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.SerialStep;
import java.util.List;
import org.junit.jupiter.api.Test;

class PolishTest {
  private static List<Move> polished(Fleets fleet, String moves) {
    Instance instance = new Instance(fleet.problem());
    Ordering ordering = Ordering.of(instance, EndStates.after(instance, moves));
    Polish.removeStops(ordering);
    List<SerialStep> steps =
        Polish.finish(instance, ordering.steps(), null, new WorkBudget(0, Backstop.NEVER));
    return EndStates.waves(instance, OPTIONS, steps);
  }

  @Test
  void takesATighterTargetToSaveAStop() {
    Fleets fleet = fleet().server("a", 9).job("x", 10).server("b", 10).job("y", 5).server("c", 5);
    assertThat(written(polished(fleet, "x>b y>a"))).containsExactly("y>c 1", "x>b 2");
  }

  @Test
  void stopsTheSmallerJobOfASwap() {
    Fleets fleet = fleet().server("a", 5).job("x", 6).server("b", 6).job("y", 5);
    assertThat(written(polished(fleet, "x>b y>a"))).containsExactly("x>b 1", "y>a 1..2");
  }

  @Test
  void joinsTwoSwapsSoThatOneStopServesBoth() {
    Fleets fleet =
        fleet()
            .server("a", 5)
            .job("w", 6)
            .server("b", 6)
            .job("x", 5)
            .server("c", 5)
            .job("y", 6)
            .server("d", 6)
            .job("z", 5);
    assertThat(EndStates.stops(polished(fleet, "w>b x>a y>d z>c"))).isEqualTo(1);
  }

  @Test
  void movesAnotherJobOfTheSameCostToSaveAStop() {
    Fleets fleet =
        fleet().server("a", 7).job("x", 8).server("b", 14).job("y", 6).job("z", 5).server("c", 5);
    assertThat(written(polished(fleet, "x>b y>a"))).containsExactly("z>c 1", "x>b 2");
  }

  @Test
  void choosesTheRoomiestTargetThatTheRulesAllow() {
    Fleets fleet =
        fleet()
            .server("a", 1)
            .job("x", 4)
            .inGroup("g")
            .server("b", 4)
            .server("c", 8)
            .server("d", 6)
            .server("e", 99, ServerState.CORDONED)
            .server("f", 99)
            .job("y", 1)
            .inGroup("g");
    assertThat(written(polished(fleet, "x>b"))).containsExactly("x>c 1");
  }

  @Test
  void headroomIsThatOfTheScarcestResource() {
    Fleets fleet =
        fleet()
            .server("a", 1)
            .job("x", Resources.of("cpu", 4).and("mem", 4))
            .server(new Server("b", Resources.of("cpu", 99).and("mem", 5)))
            .server(new Server("c", Resources.of("cpu", 6).and("mem", 6)));
    assertThat(written(polished(fleet, "x>b"))).containsExactly("x>c 1");
  }

  @Test
  void tradesTargetsForHeadroom() {
    Fleets fleet = fleet().server("a", 1).job("x", 8).job("y", 6).server("b", 8).server("c", 10);
    assertThat(written(polished(fleet, "x>b y>c"))).containsExactlyInAnyOrder("x>c 1", "y>b 1");
  }

  @Test
  void movesAnotherJobForHeadroomButNeverAPinnedOrDearerOne() {
    Fleets fleet =
        fleet()
            .server("a", 25)
            .job("w", 9)
            .job("x", 7)
            .job("y", 5)
            .pinned()
            .job("z", 5)
            .costing(2)
            .server("b", 9);
    assertThat(written(polished(fleet, "w>b"))).containsExactly("x>b 1");
  }

  @Test
  void prefersFewerWavesAtEqualHeadroom() {
    Fleets fleet =
        fleet()
            .server("a", 1)
            .job("x", 5)
            .server("b", 10)
            .job("y", 20)
            .server("c", 10)
            .server("d", 20);
    assertThat(written(polished(fleet, "x>b y>d"))).containsExactlyInAnyOrder("x>c 1", "y>d 1");
  }
}
