package dev.minmove.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AutomationTest implements SimulationOutput {
  private static final long LATER_MILLIS = 10_000;

  private final List<Change> sent = new ArrayList<>();
  private final Hosting hosting =
      new Hosting(new ServerType("any", Resources.of(Site.CPU, 16), Map.of()), new Random(1));
  private final Automation automation = new Automation(hosting, this, new Random(1));
  private final Site first = hosting.sitesOn("web-01").get(0);
  private final Site second = hosting.sitesOn("web-02").get(0);
  private final Move live = new Move(first.name(), "web-01", "web-02", 1, null);
  private final Move stopping = new Move(second.name(), "web-02", "web-01", 2, 1);

  @Test
  void beginsAWaveOnlyWhenTheOneBeforeHasEnded() {
    automation.follow(plan("p1", live, stopping), 0);
    assertThat(second.server()).isNull();

    automation.advance(LATER_MILLIS);
    assertThat(sent).containsExactly(new Change.MoveCompleted("p1", first.name()));

    automation.advance(2 * LATER_MILLIS);
    assertThat(second.server()).isEqualTo("web-01");
  }

  @Test
  void beginsNoLaterWaveAfterAFailure() {
    automation.failNextMove();
    automation.follow(plan("p1", live, stopping), 0);
    automation.advance(LATER_MILLIS);

    assertThat(sent).containsExactly(new Change.MoveFailed("p1", first.name()));
    assertThat(automation.idle()).isTrue();
  }

  @Test
  void letsARepeatedMoveRunOnAndUndoesAStopThatTheSuccessorLeavesOut() {
    automation.follow(plan("p1", live, stopping), 0);
    automation.follow(plan("p2", live), 1);
    automation.advance(LATER_MILLIS);

    assertThat(second.server()).isEqualTo("web-02");
    assertThat(sent)
        .containsExactly(
            new Change.JobSet(second.name(), "web-02", null, null, null, null, null),
            new Change.MoveCompleted("p1", first.name()));
  }

  private static Plan plan(String id, Move... moves) {
    Repair repair = new Repair(Status.FEASIBLE, moves.length, 0, 0, List.of(moves), List.of());
    Cause cause = new Cause("", EventType.TICK, null, List.of());
    return new Plan(id, "hosting", Instant.EPOCH, Instant.MAX, null, cause, 0, "1", repair, null);
  }

  @Override
  public void send(List<? extends Change> changes) {
    sent.addAll(changes);
  }

  @Override
  public void headline(String text) {}

  @Override
  public void remark(String text) {}
}
