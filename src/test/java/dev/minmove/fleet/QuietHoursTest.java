package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.output.NoticeType;
import dev.minmove.solver.Unresolved;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The script starts on a Thursday, at 01:00 in Berlin. */
class QuietHoursTest {
  private static final String NIGHT =
      "PolicySet quietHours=[{'from':'22:00','to':'06:00','zone':'Europe/Berlin'}] |";

  private static Script fleet() {
    return Script.of("A 20: a 4, b 15", "B 10", "C 3: c 3").restoring();
  }

  @Test
  void anOverloadOrADrainWaitsForTheirEnd() {
    Script script =
        fleet()
            .play(NIGHT)
            .play(
                """
        LoadChanged job=b load=17         | REPAIR_DEFERRED
        +1h ServerSet server=C state=DRAINING |
        """);
    Instant six = Instant.parse("2026-01-01T05:00:00Z");
    assertThat(script.fleet.nextTimer()).isEqualTo(script.fleet.view().quietUntil()).isEqualTo(six);
    assertThat(script.lastMessage(NoticeType.REPAIR_DEFERRED))
        .contains(six.toString(), "server A is over capacity");
    assertThat(script.searches).isZero();
    script.play("+4h timer | f-1[a:A>B@1 c:C>B@1]");
  }

  @Test
  void aServerThatIsDownAndAJobWithoutAPlaceDoNotWaitAndTakeNoOtherRepairAlong() {
    Script script =
        fleet()
            .play(NIGHT)
            .play(
                """
        LoadChanged job=b load=17       | REPAIR_DEFERRED
        ServerSet server=C state=DOWN   | f-1[c:C>B@1]
        MoveCompleted plan=f-1 job=c    | PLAN_COMPLETED
        JobSet job=new load=1           | f-2[new:>B@1]
        MoveCompleted plan=f-2 job=new  | PLAN_COMPLETED
        """);
    assertThat(script.lastPlan().repair().unresolved())
        .singleElement()
        .extracting(Unresolved::reason)
        .asString()
        .endsWith("waits for quiet hours to end");
    script.play("+5h timer | f-3[a:A>B@1]");
  }

  @Test
  void aPlanThatHasStartedGoesOnButAProposalCannotBeReleased() {
    String soon = "PolicySet quietHours=[{'from':'00:05','to':'01:00','zone':'UTC'}] |";
    fleet()
        .play(soon)
        .play(
            "LoadChanged job=b load=17 | f-1[a:A>B@1]\n+10m MoveCompleted plan=f-1 job=a | PLAN_COMPLETED");
    fleet()
        .play(soon)
        .play(
            """
        PolicySet approval=true    |
        LoadChanged job=b load=17  | PLAN_AWAITING_APPROVAL f-1[a:A>B@1]
        +10m PlanApproved plan=f-1 | APPROVAL_STALE PLAN_SUPERSEDED REPAIR_DEFERRED
        +50m timer                 | PLAN_AWAITING_APPROVAL f-2[a:A>B@1]
        """);
  }

  @Test
  void takingThemOutOfThePolicyReleasesTheRepair() {
    fleet()
        .play(NIGHT)
        .play(
            "LoadChanged job=b load=17 | REPAIR_DEFERRED\nPolicySet quietHours=[] | f-1[a:A>B@1]");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the short night,           22:00, 06:00, '',     2026-03-28T21:00:00Z, 2026-03-29T04:00:00Z",
    "the long night,            22:00, 06:00, '',     2026-10-24T20:00:00Z, 2026-10-25T05:00:00Z",
    "an end that is skipped,    22:00, 02:30, '',     2026-03-28T23:00:00Z, 2026-03-29T01:00:00Z",
    "a start that is skipped,   02:30, 04:00, '',     2026-03-29T01:00:00Z, 2026-03-29T02:00:00Z",
    "the hour that comes twice, 02:00, 03:00, '',     2026-10-25T00:30:00Z, 2026-10-25T02:00:00Z",
    "just before in summer,     08:00, 18:00, '',     2026-03-30T05:59:59Z, ",
    "at the start in summer,    08:00, 18:00, '',     2026-03-30T06:00:00Z, 2026-03-30T16:00:00Z",
    "at the end,                08:00, 18:00, '',     2026-03-30T16:00:00Z, ",
    "the morning after its day, 22:00, 06:00, FRIDAY, 2026-01-03T02:00:00Z, 2026-01-03T05:00:00Z",
    "the morning of its day,    22:00, 06:00, FRIDAY, 2026-01-02T02:00:00Z, ",
    "whole days that join,      00:00, 00:00, SATURDAY SUNDAY, 2026-03-28T10:00:00Z, 2026-03-29T22:00:00Z"
  })
  void theyFollowTheClocksOnTheWall(
      String name, String from, String to, String days, Instant now, Instant end) {
    String list = days.isEmpty() ? "" : "'" + days.replace(" ", "','") + "'";
    Script script = fleet();
    script.now = now;
    script.play(
        "PolicySet quietHours=[{'from':'%s','to':'%s','zone':'Europe/Berlin','days':[%s]}] |"
            .formatted(from, to, list));
    script.play(
        "LoadChanged job=b load=17 | " + (end == null ? "f-1[a:A>B@1]" : "REPAIR_DEFERRED"));
    if (end != null) {
      assertThat(script.fleet.nextTimer()).isEqualTo(end);
      script.now = end;
      script.play("timer | f-1[a:A>B@1]");
    }
  }

  @Test
  void quietWithoutEndSetsNoTimer() {
    Script script =
        fleet()
            .play(
                """
        PolicySet quietHours=[{'from':'00:00','to':'00:00','zone':'UTC'}] |
        LoadChanged job=b load=17 | REPAIR_DEFERRED
        """);
    assertThat(script.fleet.nextTimer()).isNull();
  }
}
