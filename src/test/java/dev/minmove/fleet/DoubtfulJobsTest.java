package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.view.ServerView;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Jobs and servers about which the fleet cannot be sure: silent, put back, stopped, or half
 * described.
 */
class DoubtfulJobsTest {
  /** Moving a alone repairs, and so does moving both b and c. */
  private static Script moved() {
    return Script.of("A 20: a 4, b 2, c 2, p 12", "B 5")
        .restoring()
        .play(
            """
        JobSet job=p pinned=true load=16 | f-1[a:A>B@1]
        +1m MoveCompleted plan=f-1 job=a | PLAN_COMPLETED
        """);
  }

  /** A swap has failed, and y counts as stopped on B. */
  private static Script stopped() {
    return Script.of("A 5: x 5", "B 7: y 2, q 1")
        .restoring()
        .play("JobSet job=q pinned=true |")
        .play(
            """
            LoadChanged job=x load=6     | f-1[x:A>B@1 y:B>A@2/1]
            LoadChanged job=x load=5     |
            +1m MoveFailed plan=f-1 job=x | f-2[y:>B@1] MOVE_FAILED PLAN_SUPERSEDED
            """);
  }

  @Test
  void aJobThatIsPutBackRestsWhileOthersCanRepair() {
    Script script = moved().play("+1m JobSet job=a server=A | f-2[b:A>B@1 c:A>B@1] JOB_RETURNED");
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.FEASIBLE);
    assertThat(script.lastMessage(NoticeType.JOB_RETURNED))
        .contains("job a back on server A", "2026-01-01T01:02:00Z");
    assertThat(script.fleet.restraints("a")).singleElement().asString().contains("put it back");
  }

  @Test
  void itsRestDoublesWithEachReturnAndItStillMovesIfNothingElseRepairs() {
    Script script =
        moved()
            .play(
                """
        JobSet job=b pinned=true          |
        +1m JobSet job=a server=A         | f-2[a:A>B@1] JOB_RETURNED
        +1m MoveCompleted plan=f-2 job=a  | PLAN_COMPLETED
        +1m JobSet job=a server=A         | f-3[a:A>B@1] JOB_RETURNED
        """);
    assertThat(script.lastMessage(NoticeType.JOB_RETURNED)).contains("2026-01-01T02:04:00Z");
  }

  @Test
  void afterItsRestItMovesLikeAnyOther() {
    moved()
        .play(
            """
        LoadChanged job=p load=12     |
        +1m JobSet job=a server=A     | JOB_RETURNED
        +1h LoadChanged job=p load=16 | f-2[a:A>B@1]
        """);
  }

  @Test
  void aMoveElsewhereOrMuchLaterIsNoReturn() {
    moved().play("ServerSet server=C capacity=5 |\n+1m JobSet job=a server=C |");
    moved().play("LoadChanged job=p load=12 |\n+8d JobSet job=a server=A |");
  }

  @Test
  void aSilentJobKeepsItsRoomAndMovesOnlyWhereNothingElseRepairs() {
    Script script =
        Script.of("A 20: a 4, b 2, c 2, p 12", "B 5", "C 20: d 7, q 13", "D 7")
            .restoring()
            .play(
                """
        PolicySet silentAfter=10m                              |
        JobSet job=p pinned=true                               |
        JobSet job=q pinned=true                               |
        +10m LoadsChanged loads={'b':2,'c':2,'p':12,'q':13}    | JOB_SILENT
        LoadsChanged loads={'p':16,'q':14}                     | f-1[b:A>B@1 c:A>B@1 d:C>D@1]
        """);
    assertThat(script.lastMessage(NoticeType.JOB_SILENT))
        .startsWith("No reading has come for 10 minutes from jobs a, d.");
  }

  @Test
  void aServerWithoutACapacityKeepsItsJobsAndTakesNone() {
    Script script =
        Script.of("A 10: a 9")
            .restoring()
            .play(
                """
        ServerSet server=N               | SERVER_WITHOUT_CAPACITY
        JobSet job=n server=N load=1     |
        ServerSet server=N labels={'k':'v'} |
        JobSet job=tiny load=0           | f-1[tiny:>A@1]
        MoveCompleted plan=f-1 job=tiny  | PLAN_COMPLETED
        """);
    assertThat(script.fleet.summary().overloadedServers()).isZero();
    assertThat(script.fleet.view().servers())
        .extracting(ServerView::capacityKnown)
        .containsExactly(true, false);
    assertThat(script.fleet.repairNow(Backstops.NEVER).moves()).isEmpty();
    assertThat(Solver.solve(script.fleet.snapshot(), Policy.DEFAULT.solveOptions()).moves())
        .isEmpty();
    script.play("ServerSet server=N capacity=0 | f-2[n:N>A@1]");
  }

  @Test
  void itCanStillBeDrainedAndIsNoModelForAdvice() {
    Script script =
        Script.of("A 10: a 9")
            .play(
                """
        ServerSet server=N                | SERVER_WITHOUT_CAPACITY
        JobSet job=n server=N load=5      |
        ServerSet server=N state=DRAINING | UNREPAIRABLE SCALE_OUT
        """);
    assertThat(script.fleet.view().scaleOut().add())
        .singleElement()
        .extracting(addition -> addition.type().capacity())
        .isEqualTo(Resources.of(10));
    script.play("LoadChanged job=n load=1 | f-1[n:N>A@1]");
  }

  @Test
  void aJobThatLacksAResourceWhichNearlyAllReportIsNamedOnce() {
    Script script =
        Script.of("A 50: a 1, b 1, c 1, d 1, e 1")
            .restoring()
            .play(
                """
        ServerSet server=A capacity={'mem':50,'gpu':2}                       |
        LoadsChanged loads={'a':{'gpu':1},'b':{'gpu':1}}                     |
        LoadsChanged loads={'a':{'mem':1},'b':{'mem':1},'c':{'mem':1},'d':{'mem':1}} | JOB_WITHOUT_RESOURCE
        LoadChanged job=e load=2                                             |
        JobSet job=f server=A load=1 more=true                               |
        LoadChanged job=f load={'mem':1}                                     |
        JobSet job=g server=A load=1                                         | JOB_WITHOUT_RESOURCE
        """);
    assertThat(script.notices(NoticeType.JOB_WITHOUT_RESOURCE))
        .extracting(Notice::jobs)
        .containsExactly(List.of("e"), List.of("g"));
    assertThat(script.lastMessage(NoticeType.JOB_WITHOUT_RESOURCE))
        .contains("report mem, but job g");
  }

  @Test
  void aFailedMoveBansOnlyItsOwnJobAndNotItsGroup() {
    Script.of("A 10: p 5, j 4", "C 10")
        .play(
            """
        JobSet job=j antiAffinity=g          |
        JobSet job=p pinned=true load=8      | f-1[j:A>C@1]
        LoadChanged job=p load=5             |
        MoveFailed plan=f-1 job=j            | f-2[] MOVE_FAILED PLAN_SUPERSEDED PLAN_COMPLETED
        JobSet job=k load=3 antiAffinity=g   | f-3[k:>C@1]
        """);
  }

  @Test
  void aJobSetSaysThatAJobWhichCountsAsStoppedRuns() {
    stopped()
        .play(
            """
        JobSet job=y server=B ago=30s |
        JobSet job=y load=2           |
        +1m JobSet job=y server=B     | PLAN_COMPLETED
        +1h Tick                      |
        """);
  }

  @Test
  void aListOfRunningJobsDoesNotRemoveOneThatAPlanHasStopped() {
    Script script =
        stopped()
            .play(
                """
        +1m ServerSet server=A more=true |
        ServerSet server=B more=true     |
        JobSet job=x more=true           |
        JobSet job=q more=true           |
        UnseenRemoved since=0s           |
        """);
    assertThat(script.jobs()).contains("y");
  }

  @Test
  void aStoppedJobRestartsOnItsCordonedServerWhichTakesNoOther() {
    Script script =
        stopped()
            .play(
                """
        ServerSet server=B state=CORDONED |
        +15m timer                        | f-3[y:>B@1] PLAN_EXPIRED
        """);
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.OPTIMAL);
    script.play("JobSet job=new load=1 | UNREPAIRABLE SCALE_OUT");
  }

  @Test
  void noReasonBlamesAFailedMoveWhereNoneFailed() {
    Script script = Script.of("A 5: x 5", "B 6: y 5");
    script.send("LoadChanged job=x load=6");
    script.send("PolicySet allowStops=false");
    script.send("+16m Tick");
    assertThat(script.lastPlan().repair().unresolved())
        .extracting(Unresolved::reason)
        .containsExactly(
            "A is over capacity with load at 6 of 5; its repair needs the room of job y, which may be running");
  }

  @Test
  void aReasonAboutAJobNamesIt() {
    Script script = Script.of("A 10: a 1, b 1", "B 10");
    script.send("ServerSet server=B labels={'disk':'ssd'}");
    script.send("JobSet job=b requires={'disk':'ssd'}");
    script.send("MoveFailed plan=f-1 job=b");
    assertThat(script.lastPlan().repair().unresolved())
        .singleElement()
        .satisfies(
            entry -> {
              assertThat(entry.job()).isEqualTo("b");
              assertThat(entry.reason())
                  .contains("job b", "until a failed move may be tried again");
            });
  }
}
