package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.solver.Status;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PolicyTest {
  private static Script fleet() {
    return Script.of("A 20: a 4, b 15", "B 10: c 2", "C 10: d 5");
  }

  private static Script proposed() {
    return fleet()
        .play(
            """
            PolicySet approval=true   |
            LoadChanged job=b load=17 | PLAN_AWAITING_APPROVAL f-1[a:A>B@1]
            """);
  }

  @Test
  void exactlyTheApprovedPlanGoesOut() {
    Script script =
        proposed()
            .play(
                """
                +1m LoadChanged job=d load=0 |
                PlanApproved plan=f-1        | f-1[a:A>B@1]
                PlanApproved plan=f-1        |
                """);
    assertThat(script.lastPlan().repair())
        .isEqualTo(script.notices(NoticeType.PLAN_AWAITING_APPROVAL).get(0).proposal().repair());
  }

  @Test
  void theApprovalOfAPlanThatIsUnsafeNeedlessOrExpiredIsStale() {
    proposed()
        .play(
            """
            LoadChanged job=c load=7  | PLAN_SUPERSEDED PLAN_AWAITING_APPROVAL f-2[a:A>C@1]
            PlanApproved plan=f-1     | APPROVAL_STALE
            +15m PlanApproved plan=f-2 | APPROVAL_STALE PLAN_EXPIRED PLAN_AWAITING_APPROVAL f-3[a:A>C@1]
            LoadChanged job=b load=15 more=true |
            PlanApproved plan=f-3     |
            Tick                      | APPROVAL_STALE PLAN_SUPERSEDED
            """);
  }

  @Test
  void aRejectedPlanIsNotProposedAgainUntilPlanTimeoutHasPassed() {
    proposed()
        .play(
            """
            PlanRejected plan=f-1        | PLAN_REJECTED
            +1m LoadChanged job=c load=1 |
            PlanApproved plan=f-1        | APPROVAL_STALE
            +14m timer                   | PLAN_AWAITING_APPROVAL f-2[a:A>B@1]
            """);
  }

  @Test
  void anUnsafeMoveIsWithdrawnWithoutApproval() {
    proposed()
        .play(
            """
            PlanApproved plan=f-1  | f-1[a:A>B@1]
            JobRemoved job=c       |
            ServerRemoved server=B | f-2[] PLAN_SUPERSEDED PLAN_COMPLETED PLAN_AWAITING_APPROVAL f-3[a:A>C@1]
            """);
  }

  @Test
  void shadowModePublishesNoPlan() {
    Script script =
        fleet()
            .play(
                """
                PolicySet execution=SHADOW    |
                LoadChanged job=b load=17     | PLAN_SHADOWED f-1[a:A>B@1]
                LoadChanged job=b load=18     |
                PlanApproved plan=f-1         | APPROVAL_STALE
                PolicySet execution=CONFIRMED | f-2[a:A>B@1] PLAN_SUPERSEDED
                """);
    assertThat(script.placeOf("a")).isEqualTo("A");
  }

  @Test
  void anOverloadMustLastForHoldFor() {
    fleet()
        .play(
            """
            PolicySet holdFor=5m          |
            LoadChanged job=b load=17     |
            +4m LoadChanged job=b load=15 |
            +1s LoadChanged job=b load=17 |
            +4m LoadChanged job=b load=1 more=true |
            LoadChanged job=b load=18     |
            +1m timer                     | f-1[a:A>B@1]
            """);
  }

  @Test
  void aDrainDoesNotWaitForHoldForAndLeavesAYoungOverloadAlone() {
    fleet()
        .play(
            """
            PolicySet holdFor=5m              |
            LoadChanged job=b load=17         |
            ServerSet server=C state=DRAINING | f-1[d:C>B@1]
            """);
  }

  @Test
  void aRepairStartsAboveTriggerAtAndGoesDownToRepairTo() {
    Script script =
        Script.of("A 100: a 5, b 15, c 65", "B 100: d 55")
            .play(
                """
                PolicySet triggerAt=0.9 repairTo=0.8 |
                LoadChanged job=c load=70            |
                LoadChanged job=c load=71            | f-1[b:A>B@1]
                """);
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void aRepairGoesDownToCapacityWhereRepairToCannotBeHad() {
    Script.of("A 100: a 10, b 85", "B 100: c 85")
        .play(
            """
            PolicySet repairTo=0.8    |
            LoadChanged job=b load=95 | f-1[a:A>B@1]
            """);
  }

  @Test
  void aRepairWithNothingToMoveIsANotice() {
    Script.of("A 100: a 85", "B 100: b 85")
        .play(
            """
            PolicySet triggerAt=0.9   |
            LoadChanged job=a load=95 | UNREPAIRABLE
            LoadChanged job=a load=96 |
            LoadChanged job=a load=50 | RECOVERED
            """);
  }

  @Test
  void aMovedJobRestsUnlessNothingElseRepairs() {
    String start =
        """
        PolicySet execution=ASSUMED jobCooldown=1h |
        LoadChanged job=p load=17                  | f-1[a:A>B@1] PLAN_COMPLETED
        ServerSet server=C capacity=4              |
        """;
    String[] servers = {"A 20: a 4, p 15", "B 20: b 2, c 2, q 12"};
    assertThat(Script.of(servers).play(start).send("LoadChanged job=q load=17")).contains("a:B>C");
    Script resting = Script.of(servers).play(start);
    assertThat(resting.send("LoadChanged job=q load=16")).contains("b:B>", "c:B>");
    assertThat(resting.lastPlan().repair().status()).isEqualTo(Status.FEASIBLE);
    Script.of(servers)
        .play(start)
        .play("+1h LoadChanged job=q load=16 | f-2[a:B>C@1] PLAN_COMPLETED");
  }

  @Test
  void anOverrideWinsOverTheLogAndOutlivesACopy() {
    Fleet fleet = new Fleet("f", PolicyJson.parse(Map.of("execution", "ASSUMED")));
    new Script(new Script(fleet).fleet.copy(), "A 20: a 4, b 15", "B 10")
        .play(
            """
            PolicySet execution=SHADOW |
            LoadChanged job=b load=17  | f-1[a:A>B@1] PLAN_COMPLETED
            """);
    assertThat(fleet.summary().jobs()).isZero();
  }

  @Test
  void aFleetThatStaysUnderusedIsAdvisedOnceAndDrainingYieldsThatPlan() {
    Script script =
        Script.of("A 10: a 1", "B 10: b 1, c 1")
            .play(
                """
                PolicySet scaleInBelow=0.3 scaleInAfter=10m |
                +10m timer                                  | SCALE_IN
                +1h LoadChanged job=a load=2                |
                """);
    assertThat(script.fleet.view().scaleIn().servers()).containsExactly("A");
    script.play("ServerSet server=A state=DRAINING | f-1[a:A>B@1]");
    assertThat(script.fleet.view().scaleIn()).isNull();
  }

  @Test
  void eachResourceHasItsOwnThresholds() {
    Script script =
        Script.of("A 10: a 1, b 1, c 1", "B 10")
            .restoring()
            .play(
                """
        PolicySet triggerAt={'load':1.5,'mem':0.8} repairTo={'mem':0.5} |
        ServerSet server=A capacity={'mem':'100Gi'}                     |
        ServerSet server=B capacity={'mem':'100Gi'}                     |
        LoadChanged job=c load=13                                       |
        LoadChanged job=c load=1                                        |
        JobSet job=c pinned=true load={'mem':'45Gi'}                    |
        LoadsChanged loads={'a':{'mem':'20Gi'},'b':{'mem':'15Gi'}}      |
        LoadChanged job=b load={'mem':'16Gi'}                           | f-1[a:A>B@1 b:A>B@1]
        """);
    assertThat(script.lastPlan().cause().summary())
        .isEqualTo("Server A is above 80% of its capacity with mem at 81 GiB of 100 GiB.");
  }

  @Test
  void aLargerFleetIsAskedAboutLossesNowAndThenAndNotOnEveryReading() {
    Script script =
        Script.of(
            IntStream.range(0, 20)
                .mapToObj(i -> "s" + i + (i == 0 ? " 20" : " 10") + ": j" + i + " 4")
                .toArray(String[]::new));
    script.play(
        "PolicySet survive=server | SURVIVAL_ASSURED\nLoadChanged job=j0 load=11 |\n+1s timer | SURVIVAL_AT_RISK");
    assertThat(script.fleet.nextTimer()).isNull();
  }

  @Test
  void ofTwoEqualRepairsTheOneIsChosenWhoseTargetHasBeenSteady() {
    Script script = Script.of("A 20: a 4, b 15", "B 20: spiky 8", "C 20: steady 10").restoring();
    for (int i = 0; i < 10; i++) {
      script.play(
          "+5m LoadsChanged loads={'spiky':%d,'steady':10,'a':4} |".formatted(i % 2 == 0 ? 18 : 2));
    }
    script.play("JobSet job=b pinned=true load=17 | f-1[a:A>C@1]");
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.OPTIMAL);
  }
}
