package dev.minmove.connect.executor;

import static dev.minmove.connect.executor.GatedPlatform.Ending.ARRIVES;
import static dev.minmove.connect.executor.GatedPlatform.Ending.FAILS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.connect.executor.Platform.Aftermath;
import dev.minmove.fleet.event.Event;
import dev.minmove.solver.Move;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans that replace each other, and executors that do, on a platform that cannot locate a job. */
class SuccessorsTest extends ExecutorScenario {
  @BeforeEach
  void blindfold() {
    platform.blind = true;
  }

  @Test
  void followsOnlyTheNewestPlanAndCallsOffWhatItNeverBegan() {
    rig.plan(BLOG, WIKI_LATER);
    rig.plan(SHOP);

    expectCalls("shop to c");
    assertThat(rig.reports()).containsExactly(failed("p1", "blog"));
  }

  @Test
  void letsARepeatedMoveRunOn() {
    rig.plan(BLOG);
    expectCalls("blog to b");
    rig.plan(BLOG, WIKI_LATER);
    expectCalls("blog to b");

    platform.end("blog", ARRIVES);

    expectCalls("blog to b", "wiki to a");
    assertThat(rig.reports()).containsExactly(completed("p2", "blog"));
  }

  @Test
  void reportsAWithdrawnMoveThatHadBegun() {
    rig.plan(BLOG, WIKI_LATER);
    expectCalls("blog to b");
    rig.plan();
    platform.end("blog", ARRIVES);

    assertThat(rig.awaitReports(1)).containsExactly(completed("p1", "blog"));
    expectCalls("blog to b");
  }

  @Test
  void failsAMoveOfAJobThatIsStillOnItsWayElsewhere() {
    rig.plan(BLOG);
    expectCalls("blog to b");
    rig.plan(new Move("blog", "a", "c", 1, null));

    assertThat(rig.awaitReports(1)).containsExactly(failed("p2", "blog"));
    expectCalls("blog to b");
  }

  @Test
  void doesNotRepeatAMoveWhoseReportCrossedWithASuccessor() {
    rig.holdJournal(true);
    platform.end("blog", ARRIVES);
    rig.plan(BLOG);
    rig.awaitReports(1);
    rig.plan(BLOG, WIKI_LATER);
    rig.holdJournal(false);

    expectCalls("blog to b", "wiki to a");
    assertThat(rig.events().stream().map(Event::id).distinct()).hasSize(1);
  }

  @Test
  void makesAMoveAgainForAPlanThatKnowsOfItsFailure() {
    platform.end("blog", FAILS);
    rig.plan(BLOG);
    rig.awaitReports(1);
    rig.settle();
    rig.plan(BLOG);

    expectCalls("blog to b", "blog to b");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void doesNotRetryAMoveWhoseFailureCrossedWithASuccessor(boolean crashes) {
    rig.holdJournal(true);
    platform.end("blog", FAILS);
    rig.plan(BLOG);
    rig.awaitReports(1);
    rig.plan(BLOG, SHOP);
    if (crashes) {
      rig.crash();
    }
    rig.holdJournal(false);

    expectCalls("blog to b");
    assertThat(rig.reports()).containsExactly(failed("p1", "blog"), failed("p2", "blog"));

    rig.plan(BLOG);
    expectCalls("blog to b", "blog to b");
  }

  @Test
  void doesNotRetryAMoveWhileARepeatOfItsFailureIsOnItsWay() {
    rig.holdJournal(true);
    platform.end("blog", FAILS);
    rig.plan(BLOG);
    rig.awaitReports(1);
    rig.plan(BLOG);
    rig.awaitReports(2);
    Event first = rig.events().get(0);
    rig.others(first.id(), first.change());
    rig.plan(BLOG);

    expectCalls("blog to b");
    assertThat(rig.reports()).endsWith(failed("p3", "blog"));
  }

  @Test
  void startsAJobAgainThatASuccessorDoesNotKnowToBeStopped() {
    rig.plan(BLOG, SHOP_STOPPED);
    expectCalls("stop shop", "blog to b");
    platform.end("shop", ARRIVES);
    rig.plan(BLOG);

    assertThat(rig.awaitReports(1)).containsExactly(runsOn("shop", "b"));
    expectCalls("stop shop", "blog to b", "shop to b");
    assertThat(platform.requests.get("shop").from()).isNull();
  }

  @Test
  void doesNotStartAJobThatItNeverStopped() {
    platform.end("blog", FAILS);
    rig.plan(BLOG, new Move("shop", "b", "a", 3, 2));
    rig.awaitReports(1);
    rig.plan(new Move("shop", null, "b", 1, null));

    assertThat(rig.awaitReports(2)).endsWith(completed("p2", "shop"));
    expectCalls("blog to b");
  }

  @Test
  void afterACrashWaitsForTheMoveThatIsStillRunning() {
    rig.plan(BLOG, WIKI_LATER);
    expectCalls("blog to b");
    rig.crash();
    expectCalls("blog to b");
    assertThat(rig.reports()).isEmpty();

    platform.aftermath = Aftermath.SUCCEEDED;
    rig.skip(Duration.ofSeconds(2));

    expectCalls("blog to b", "wiki to a");
    assertThat(rig.reports()).containsExactly(completed("p1", "blog"));
  }

  @Test
  void afterACrashRepeatsNoMoveThatItHasReported() {
    rig.holdJournal(true);
    platform.end("blog", ARRIVES);
    rig.plan(BLOG);
    rig.awaitReports(1);
    rig.crash();

    expectCalls("blog to b");
  }

  @Test
  void afterACrashLooksForAMoveOfWhichNothingIsKnown() {
    platform.blind = false;
    platform.aftermath = Aftermath.UNKNOWN;
    rig.plan(BLOG, SHOP);
    expectCalls("blog to b", "shop to c");
    platform.places.put("shop", "c");
    rig.crash();
    assertThat(rig.awaitReports(1)).containsExactly(completed("p1", "shop"));

    rig.skip(ExecutorSettings.DEFAULT_TIMEOUT);

    assertThat(rig.awaitReports(2)).endsWith(failed("p1", "blog"));
    expectCalls("blog to b", "shop to c");
  }

  @Test
  void afterACrashStillKnowsWhichJobsItHasStopped() {
    rig.plan(BLOG, SHOP_STOPPED);
    expectCalls("stop shop", "blog to b");
    rig.plan(BLOG);
    rig.crash();

    expectCalls("stop shop", "blog to b", "shop to b");
  }

  @Test
  void givesUpAPlanThatExpiredWhileNoExecutorRan() {
    rig.plan(BLOG, WIKI_LATER);
    expectCalls("blog to b");
    platform.aftermath = Aftermath.SUCCEEDED;
    rig.skip(ExecutorRig.PLAN_TIMEOUT);
    rig.crash();

    assertThat(rig.awaitReports(1)).containsExactly(completed("p1", "blog"));
    expectCalls("blog to b");
  }
}
