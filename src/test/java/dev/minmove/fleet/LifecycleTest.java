package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.view.MoveProgress;
import dev.minmove.fleet.view.PlanState;
import dev.minmove.solver.Move;
import dev.minmove.solver.Status;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class LifecycleTest {
  /** Once b has grown, a must leave A. It fits on B and, less well, on C. */
  private static Script moving() {
    return Script.of("A 20: a 4, b 15", "B 10: c 2", "C 10: d 5")
        .play("LoadChanged job=b load=17 | f-1[a:A>B@1]");
  }

  /** Two full servers must swap a and b, so one of them is stopped. */
  private static Script swapping() {
    Script script = Script.of("A 10: a 3, p 6", "B 10: b 2, q 7");
    script.play(
        """
        JobSet job=p pinned=true |
        JobSet job=q pinned=true |
        """);
    script.send("LoadChanged job=p load=8");
    return script;
  }

  private static Move theStop(Script script) {
    return script.lastPlan().repair().moves().stream()
        .filter(move -> move.stopWave() != null)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void anOverloadBringsOnePlanWhichItsReportCompletes() {
    Script script =
        moving()
            .play(
                """
                LoadChanged job=b load=18     |
                +1m LoadChanged job=d load=4  |
                MoveCompleted plan=f-1 job=a  | PLAN_COMPLETED
                """);
    assertThat(script.placeOf("a")).isEqualTo("B");
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.OPTIMAL);
    assertThat(script.lastPlan().cause().summary())
        .isEqualTo("Server A is over capacity with load at 21 of 20.");
    assertThat(script.fleet.view().plan().state()).isEqualTo(PlanState.COMPLETED);
    assertThat(script.fleet.nextTimer()).isNull();
  }

  @Test
  void anAssumedPlanIsCompleteWhenItIsIssued() {
    Script script =
        Script.of("A 20: a 4, b 15", "B 10")
            .play(
                """
                PolicySet execution=ASSUMED  |
                LoadChanged job=b load=17    | f-1[a:A>B@1] PLAN_COMPLETED
                MoveCompleted plan=f-1 job=a |
                """);
    assertThat(script.placeOf("a")).isEqualTo("B");
  }

  @Test
  void aNewOverloadIsRepairedAtOnceBesideTheMovesThatAreStillRight() {
    Script script =
        moving()
            .play(
                """
                JobSet job=e server=C load=1  |
                LoadChanged job=d load=10     | f-2[a:A>B@1 e:C>B@1] PLAN_SUPERSEDED
                MoveCompleted plan=f-1 job=a  |
                """);
    assertThat(script.lastPlan().supersedes()).isEqualTo("f-1");
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.OPTIMAL);
    assertThat(script.fleet.view().plan().progress())
        .containsExactly(MoveProgress.COMPLETED, MoveProgress.UNDER_WAY);
    script.play("MoveCompleted plan=f-2 job=e | PLAN_COMPLETED");
  }

  @Test
  void roomThatAMoveIsLeavingIsUsedOnlyAfterIt() {
    Script.of("A 20: a 6, b 14", "B 6")
        .play(
            """
            LoadChanged job=b load=15 | f-1[a:A>B@1]
            JobSet job=n load=5       | f-2[a:A>B@1 n:>A@2] PLAN_SUPERSEDED
            """);
  }

  @Test
  void aMoveThatNoLongerFitsIsWithdrawnAndItsJobWaitsForItsReport() {
    Script script =
        moving().play("LoadChanged job=c load=7 | f-2[] PLAN_SUPERSEDED PLAN_COMPLETED");
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.UNKNOWN);
    assertThat(script.lastPlan().repair().unresolved().get(0).reason()).contains("under way");
    script.play("MoveFailed plan=f-1 job=a | f-3[a:A>C@1]");
  }

  @Test
  void aWithdrawnMoveKeepsItsRoomUntilItTimesOut() {
    Script.of("A 20: a 4, b 15", "B 5")
        .play(
            """
            LoadChanged job=b load=17 | f-1[a:A>B@1]
            LoadChanged job=b load=16 |
            JobSet job=a pinned=true  | f-2[] PLAN_SUPERSEDED PLAN_COMPLETED
            JobSet job=n load=2       |
            +15m timer                | f-3[n:>B@1]
            """);
  }

  @Test
  void aMoveToAServerThatHasGoneIsReplacedAtOnce() {
    moving()
        .play(
            "ServerSet server=B state=DOWN more=true |\nJobRemoved job=c | f-2[a:A>C@1] PLAN_SUPERSEDED");
    moving().play("JobRemoved job=c |\nServerRemoved server=B | f-2[a:A>C@1] PLAN_SUPERSEDED");
  }

  @Test
  void aPlanIsWithdrawnEvenIfNothingCanReplaceIt() {
    Script.of("A 20: a 4, b 15", "B 10")
        .play(
            """
            LoadChanged job=b load=17 | f-1[a:A>B@1]
            ServerRemoved server=B    | f-2[] UNREPAIRABLE SCALE_OUT PLAN_SUPERSEDED PLAN_COMPLETED
            """);
  }

  @Test
  void aJobSetIsTheTruthWhateverThePlan() {
    moving().play("JobSet job=a server=B | PLAN_COMPLETED");
    Script script =
        moving()
            .play(
                """
                JobSet job=a server=A     |
                +1m JobSet job=a server=C | f-2[] PLAN_SUPERSEDED PLAN_COMPLETED
                MoveCompleted plan=f-1 job=a time=2026-01-01T00:00:30Z | ACKNOWLEDGEMENT_UNEXPECTED
                """);
    assertThat(script.placeOf("a")).isEqualTo("C");
  }

  @Test
  void aFailedMoveLeadsToAnotherWayAndIsRetriedOnlyAfterAPause() {
    moving()
        .play(
            """
            MoveFailed plan=f-1 job=a    | f-2[a:A>C@1] MOVE_FAILED PLAN_SUPERSEDED
            MoveFailed plan=f-1 job=a    |
            +30s Tick                    |
            MoveFailed plan=f-2 job=a    | f-3[] MOVE_FAILED UNREPAIRABLE PLAN_SUPERSEDED PLAN_COMPLETED
            +29s timer                   |
            +5s timer                    | f-4[a:A>B@1]
            MoveCompleted plan=f-4 job=a | PLAN_COMPLETED RECOVERED
            """);
  }

  @Test
  void aPlanThatAvoidsAFailedMoveIsNotCalledMinimal() {
    Script script =
        Script.of("A 20: a 4, b 2, c 2, d 12", "B 5")
            .play(
                """
                LoadChanged job=d load=16 | f-1[a:A>B@1]
                MoveFailed plan=f-1 job=a | f-2[b:A>B@1 c:A>B@1] MOVE_FAILED PLAN_SUPERSEDED
                """);
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.FEASIBLE);
    assertThat(script.lastPlan().repair().lowerBound()).isEqualTo(1);
  }

  @Test
  void aStoppedJobIsStartedByEverySuccessor() {
    Script script = swapping();
    Move stop = theStop(script);
    script.send("LoadChanged job=p load=6");
    script.send("+15m timer");
    String restart = stop.job() + ":>" + stop.from() + "@1";
    assertThat(script.lastPlan().supersedes()).isEqualTo("f-1");
    assertThat(script.send("+15m timer")).contains("f-3[", restart, "PLAN_EXPIRED");
    script.send("ServerSet server=C capacity=10");
    assertThat(script.send("ServerSet server=" + stop.from() + " state=DRAINING"))
        .contains(stop.job() + ":" + stop.from() + ">C@1/1");
  }

  @Test
  void aLateReportOfARestartIsNoNewsOfALaterStop() {
    Script script = swapping();
    Move stop = theStop(script);
    String restart = stop.job() + ":>" + stop.from() + "@";
    script.send("LoadChanged job=p load=6");
    assertThat(script.send("+15m timer")).contains("f-2[", restart);
    script.send("ServerSet server=C capacity=10");
    assertThat(script.send("ServerSet server=" + stop.from() + " state=DRAINING"))
        .contains(stop.job() + ":" + stop.from() + ">C@1/1");
    script.send("ServerSet server=" + stop.from() + " state=ACTIVE");
    assertThat(script.send("ServerSet server=C state=DOWN")).contains(restart);

    script.send("MoveCompleted plan=f-2 job=" + stop.job());

    assertThat(script.send("+15m timer")).contains(restart);
  }

  @Test
  void aPlanThatNobodyReportsOnExpiresAndRepairResumes() {
    Script script = moving();
    assertThat(script.fleet.nextTimer())
        .isEqualTo(script.lastPlan().expiresAt())
        .isEqualTo(Script.START.plus(Duration.ofMinutes(15)));
    script.play("+15m timer | f-2[a:A>B@1] PLAN_EXPIRED");
    assertThat(script.lastPlan().supersedes()).isEqualTo("f-1");
    script.play("MoveCompleted plan=f-1 job=a | ACKNOWLEDGEMENT_UNEXPECTED PLAN_COMPLETED");
  }

  @Test
  void aLateCompletionThatFreesRoomBringsASearch() {
    Script script = Script.of("A 10: a 4, b 5", "B 4");
    script.play(
        """
        JobSet job=b pinned=true |
        LoadChanged job=b load=7 | f-1[a:A>B@1]
        """);
    script.send("LoadChanged job=b load=5");
    script.send("ServerSet server=B state=CORDONED");
    script.send("+15m timer");
    assertThat(script.send("JobSet job=n load=5")).contains("UNREPAIRABLE");

    assertThat(script.send("MoveCompleted plan=f-1 job=a")).contains("[n:>A@1]");
  }

  @Test
  void aJobInDoubtWhoseServerIsRemovedKeepsTheRoomThatItsNewMoveTakes() {
    Script script = Script.of("A 10: a 3, p 6", "B 10: b 2, q 7");
    script.send("JobSet job=p pinned=true");
    script.send("JobSet job=q pinned=true");
    script.send("LoadChanged job=p load=8");
    Move stop = theStop(script);
    script.send("MoveCompleted plan=f-1 job=" + (stop.job().equals("a") ? "b" : "a"));
    script.send("ServerSet server=C capacity=4 more=true");
    assertThat(script.send("ServerSet server=" + stop.to() + " state=DRAINING"))
        .contains(stop.job() + ":" + stop.from() + ">C@1/1");

    assertThat(script.send("ServerRemoved server=" + stop.from()))
        .contains("[" + stop.job() + ":>C@1]")
        .doesNotContain("SEARCH_FAILED");
  }

  @Test
  void successorsDoNotKeepAnUnreportedMoveForEver() {
    moving()
        .play(
            """
            +10m JobSet job=n load=9 more=true |
            ServerSet server=D capacity=9      | f-2[a:A>B@1 n:>D@1] PLAN_SUPERSEDED
            +5m timer                          | f-3[n:>D@1 a:A>B@1] PLAN_SUPERSEDED
            """);
  }

  @Test
  void aLateCompletionStillSaysWhereTheJobIs() {
    Script script =
        moving()
            .play(
                """
                LoadChanged job=b load=15    |
                +15m timer                   | PLAN_EXPIRED
                MoveCompleted plan=f-1 job=a | ACKNOWLEDGEMENT_UNEXPECTED
                """);
    assertThat(script.placeOf("a")).isEqualTo("B");
  }

  @Test
  void repeatedOutdatedAndUnknownReportsDoNoHarm() {
    Script script =
        moving()
            .play(
                """
                MoveCompleted plan=f-9 job=a   | ACKNOWLEDGEMENT_UNEXPECTED
                MoveCompleted plan=other job=a | ACKNOWLEDGEMENT_UNEXPECTED
                MoveFailed plan=f-1 job=nobody | ACKNOWLEDGEMENT_UNEXPECTED
                MoveFailed plan=f-1 job=a      | f-2[a:A>C@1] MOVE_FAILED PLAN_SUPERSEDED
                MoveCompleted plan=f-2 job=a   | PLAN_COMPLETED
                MoveCompleted plan=f-2 job=a   |
                MoveCompleted plan=f-1 job=a   |
                MoveFailed plan=f-2 job=a      | ACKNOWLEDGEMENT_UNEXPECTED
                """);
    assertThat(script.placeOf("a")).isEqualTo("C");
  }

  @Test
  void jobsOnARemovedOrDrainingServerAndNewJobsGetAPlace() {
    Script.of("A 10: a 4", "B 10").play("ServerRemoved server=A | f-1[a:>B@1]");
    Script.of("A 10: a 4", "B 10").play("ServerSet server=A state=DRAINING | f-1[a:A>B@1]");
    Script.of("A 10: a 8", "B 10").play("JobSet job=n load=5 | f-1[n:>B@1]");
  }
}
