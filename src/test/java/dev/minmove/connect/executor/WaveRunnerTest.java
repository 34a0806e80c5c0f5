package dev.minmove.connect.executor;

import static dev.minmove.connect.executor.GatedPlatform.Ending.ARRIVES;
import static dev.minmove.connect.executor.GatedPlatform.Ending.ARRIVES_BUT_FAILS;
import static dev.minmove.connect.executor.GatedPlatform.Ending.FAILS;
import static dev.minmove.connect.executor.GatedPlatform.Ending.IS_HANDED_OVER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.connect.executor.Platform.Stopping;
import dev.minmove.connect.health.ConnectionStatus.ConnectionState;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.solver.Move;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** One plan, from its first wave to its last. */
class WaveRunnerTest extends ExecutorScenario {
  @Test
  void runsAWavesMovesAtOnceAndTheNextWaveAfterAllOfThem() {
    rig.plan(BLOG, SHOP, WIKI_LATER);
    expectCalls("blog to b", "shop to c");

    platform.end("shop", ARRIVES);
    assertThat(rig.awaitReports(1)).containsExactly(completed("p1", "shop"));
    expectCalls("blog to b", "shop to c");

    platform.end("blog", ARRIVES);
    expectCalls("blog to b", "shop to c", "wiki to a");
  }

  @Test
  void runsNoMoreAtOnceThanItMay() {
    rig = new ExecutorRig(new ExecutorSettings("test", platform, Duration.ofHours(1), 1));
    rig.plan(BLOG, SHOP);
    expectCalls("blog to b");

    platform.end("blog", ARRIVES);
    expectCalls("blog to b", "shop to c");
  }

  @Test
  void beginsNoLaterWaveAfterAFailureAndLeavesStoppedJobsStopped() {
    platform.end("blog", FAILS);
    rig.plan(BLOG, SHOP_STOPPED);

    assertThat(rig.awaitReports(1)).containsExactly(failed("p1", "blog"));
    expectCalls("stop shop", "blog to b");
    assertThat(rig.status().state()).isEqualTo(ConnectionState.FAILING);
    assertThat(rig.status().lastError())
        .isEqualTo("the move of 'blog' from 'a' to 'b' failed: the disk is full");
  }

  @Test
  void believesWhereAJobIsOverWhatItsMoveSaid() {
    platform.end("blog", ARRIVES_BUT_FAILS);
    rig.plan(BLOG);

    assertThat(rig.awaitReports(1)).containsExactly(completed("p1", "blog"));
  }

  @Test
  void onlyReportsAJobThatIsOnItsTargetAlready() {
    platform.places.put("blog", "b");
    rig.plan(BLOG, WIKI_LATER);

    expectCalls("wiki to a");
    assertThat(rig.reports()).containsExactly(completed("p1", "blog"));
  }

  @Test
  void beginsNothingOfAWaveIfOneOfItsJobsIsElsewhere() {
    platform.places.put("shop", "z");
    rig.plan(BLOG, SHOP);

    assertThat(rig.awaitReports(1)).containsExactly(failed("p1", "shop"));
    expectCalls();
    assertThat(rig.status().lastError()).contains("the job is on 'z'");
  }

  @Test
  void stopsAndStartsAJobInOneWaveAndStopsBeforeAnythingMoves() {
    rig.plan(BLOG, new Move("shop", "b", "a", 1, 1));

    expectCalls("stop shop", "blog to b", "shop to a");
    assertThat(platform.calls.get(0)).isEqualTo("stop shop");
    assertThat(platform.requests.get("shop").live()).isFalse();
  }

  @Test
  void movesNothingIntoTheRoomOfAJobThatWouldNotStop() {
    platform.stopsFail = true;
    rig.plan(BLOG, SHOP_STOPPED);

    assertThat(rig.awaitReports(1)).containsExactly(failed("p1", "shop"));
    expectCalls("stop shop");
  }

  @Test
  void neverBeginsAPlanWithAStopThatItCannotMake() {
    platform.stopping = Stopping.NEVER;
    rig.plan(BLOG, new Move("wiki", "c", "a", 3, 2));

    assertThat(rig.awaitReports(2)).containsExactly(failed("p1", "wiki"), runsOn("wiki", "c"));
    assertThat(rig.events()).map(Event::more).containsExactly(true, false);
    expectCalls();
    assertThat(rig.status().lastError()).contains("cannot stop it", "allowStops: false");
  }

  @Test
  void letsAJobThatStopsWithinItsMoveLeaveBeforeAnotherEnters() {
    platform.stopping = Stopping.WITHIN_MOVE;
    rig.plan(BLOG, new Move("shop", "b", "c", 1, 1));
    expectCalls("shop to c");

    platform.end("shop", ARRIVES);
    expectCalls("shop to c", "blog to b");
  }

  @Test
  void refusesAPlanThatNeedsSuchAJobsRoomEarlier() {
    platform.stopping = Stopping.WITHIN_MOVE;
    rig.plan(BLOG, SHOP_STOPPED);

    assertThat(rig.awaitReports(1)).startsWith(failed("p1", "shop"));
    expectCalls();
  }

  @Test
  void refusesASwapOfTwoSuchJobs() {
    platform.stopping = Stopping.WITHIN_MOVE;
    rig.plan(new Move("blog", "a", "b", 1, 1), new Move("shop", "b", "a", 1, 1));

    assertThat(rig.awaitReports(2)).startsWith(failed("p1", "blog"), failed("p1", "shop"));
    expectCalls();
  }

  @Test
  void beginsNoPlanThatHasExpired() {
    rig.plan(BLOG);
    rig.skip(ExecutorRig.PLAN_TIMEOUT);

    expectCalls();
  }

  @Test
  void aLongMoveKeepsItsPlanAlive() {
    rig.plan(BLOG, WIKI_LATER);
    expectCalls("blog to b");
    for (int i = 0; i < 4; i++) {
      rig.skip(Duration.ofMinutes(10));
      rig.runUntil(() -> true);
    }
    platform.end("blog", ARRIVES);

    expectCalls("blog to b", "wiki to a");
    assertThat(rig.events().stream().map(Event::change).limit(4))
        .containsOnly(new Change.MoveProgressed("p1", "blog"));
  }

  @Test
  void failsAMoveAtItsTimeout() {
    rig.plan(BLOG);
    expectCalls("blog to b");
    rig.skip(ExecutorSettings.DEFAULT_TIMEOUT);

    assertThat(rig.awaitReports(1)).containsExactly(failed("p1", "blog"));
    assertThat(rig.status().lastError()).contains("timeout");
  }

  @Test
  void waitsForTheReportOfAMoveThatWasHandedOver() {
    platform.end("blog", IS_HANDED_OVER);
    rig.plan(BLOG, WIKI_LATER);
    expectCalls("blog to b");

    rig.others(null, completed("p1", "blog"));

    expectCalls("blog to b", "wiki to a");
    assertThat(rig.reports()).isEmpty();
  }

  @Test
  void goesNoFurtherIfAMoveThatWasHandedOverFails() {
    platform.end("blog", IS_HANDED_OVER);
    rig.plan(BLOG, WIKI_LATER);
    expectCalls("blog to b");

    rig.others(null, failed("p1", "blog"));

    expectCalls("blog to b");
    assertThat(rig.status().state()).isEqualTo(ConnectionState.FAILING);
  }

  @Test
  void failsAMoveThatWasHandedOverAndNeverReported() {
    platform.end("blog", IS_HANDED_OVER);
    rig.plan(BLOG);
    expectCalls("blog to b");
    rig.skip(ExecutorSettings.DEFAULT_TIMEOUT);

    assertThat(rig.awaitReports(1)).containsExactly(failed("p1", "blog"));
  }

  @Test
  void takesARepeatedReportOfAParkedJobForNoNewsOfItsSecondMove() {
    platform.blind = true;
    platform.end("blog", IS_HANDED_OVER);
    platform.end("blog", IS_HANDED_OVER);
    rig.plan(BLOG, new Move("blog", "b", "c", 2, null), new Move("wiki", "c", "a", 3, null));
    expectCalls("blog to b");
    String first = platform.requests.get("blog").attempt();
    rig.others(first, completed("p1", "blog"));
    expectCalls("blog to b", "blog to c");

    rig.others(first, completed("p1", "blog"));

    expectCalls("blog to b", "blog to c");
  }

  @Test
  void leavesAloneAMoveThatSomebodyElseHasMade() {
    platform.blind = true;
    rig.plan(BLOG, WIKI_LATER);
    rig.others(null, runsOn("blog", "b"));

    expectCalls("wiki to a");
  }
}
