package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.state.StateCodec;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.Status;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Groups and the other rules of placement, in the state machine. */
class GroupsTest {
  private static Script racks(String... servers) {
    Script script = Script.of(servers);
    for (String server : servers) {
      String id = server.substring(0, server.indexOf(' '));
      script.send("ServerSet server=%s labels={'rack':'%s'}".formatted(id, id.substring(0, 1)));
    }
    return script;
  }

  private static String join(Script script, String group, String... jobs) {
    for (String job : jobs) {
      script.send("JobSet job=%s groups=%s more=true".formatted(job, group));
    }
    return script.send("Tick");
  }

  @Test
  void anOverfullRackIsRepairedAndThenLeftAlone() {
    Script script = racks("A1 10: a 1", "A2 10: b 2", "B1 1");
    script.send("GroupSet group=db maxPer={'rack':1}");
    assertThat(join(script, "db", "a", "b")).isEqualTo("f-1[a:A1>B1@1]");
    assertThat(script.lastPlan().cause().summary())
        .isEqualTo("Rack A holds 2 jobs of group db (a, b), which allows 1.");
    assertThat(script.fleet.summary().brokenGroups()).isEqualTo(1);
    script.play(
        """
        MoveCompleted plan=f-1 job=a | PLAN_COMPLETED
        +1h Tick |
        ServerSet server=B1 labels={'rack':'A'} | UNREPAIRABLE SCALE_OUT
        GroupRemoved group=db | RECOVERED
        """);
    assertThat(script.fleet.summary().brokenGroups()).isZero();
  }

  @Test
  void whatTakesTheNumberOfARemovedGroupRackOrResourceInheritsNothing() {
    Script script = racks("A1 10: a 1", "A2 10: b 2", "B1 10: c 1");
    script.play(
        """
      GroupSet group=db maxPer={'rack':1} |
      JobSet job=a groups=db |
      JobSet job=c groups=db |
      ServerSet server=A2 capacity={'load':10,'gpu':1} |
      JobSet job=d server=A2 load={'load':1,'gpu':1} |
      JobRemoved job=d |
      ServerSet server=A2 capacity={'load':10} |
      GroupRemoved group=db |
      ServerSet server=B1 labels={'rack':'C'} |
      GroupSet group=web maxPer={'rack':1} |
      JobSet job=b groups=web |
      ServerSet server=B1 capacity={'load':10,'disk':1} |
      JobSet job=e server=A2 load={'load':1,'disk':1} | f-1[e:A2>B1@1]
      MoveCompleted plan=f-1 job=e | PLAN_COMPLETED
      JobSet job=c groups=web |
      """);

    assertThat(script.fleet.summary().brokenGroups()).isZero();
    assertThat(join(script, "web", "e")).contains("UNREPAIRABLE");
  }

  @Test
  void badGroupsChangeNothing() {
    Script script = racks("A1 10: a 1");
    script.play(
        """
        GroupSet group=db maxPer={'rak':1} | EVENT_REJECTED
        GroupSet group=db maxPer={'server':1} |
        GroupSet group=db together=true | EVENT_REJECTED
        JobSet job=a groups=bd | JOB_IN_UNKNOWN_GROUP
        """);
    assertThat(script.notices(NoticeType.EVENT_REJECTED).get(0).message())
        .contains("the label 'rak', which no server has");
    assertThat(script.notices(NoticeType.EVENT_REJECTED).get(1).message())
        .contains("is together and has maxPer.server 1");
    assertThat(script.fleet.snapshot().groups())
        .containsExactly(new Group("db").withMaxPer(Map.of("server", 1)), new Group("bd"));
  }

  @Test
  void anOlderGroupSetUndoesNothing() {
    Script script = racks("A1 10: a 1");
    script.send("+1m GroupSet group=db maxMoving=2");
    script.send("GroupSet group=db maxMoving=1 soft=true time=" + Script.START);
    assertThat(script.fleet.snapshot().groups())
        .containsExactly(new Group("db").withMaxMoving(2).withSoft(true));
    script.send("+1m GroupRemoved group=db");
    script.send("GroupSet group=db maxMoving=1 time=" + Script.START);
    assertThat(script.fleet.snapshot().groups()).isEmpty();
  }

  @Test
  void aSoftGroupYieldsOnceAndIsMendedWhenThereIsRoom() {
    Script script = racks("A1 10: a 1", "A2 10: b 2", "B1 5: c 5");
    script.send("JobSet job=c pinned=true");
    script.send("GroupSet group=db maxPer={'rack':1} soft=true");
    assertThat(join(script, "db", "a", "b")).isEqualTo("GROUP_RELAXED");
    assertThat(script.fleet.view().relaxed()).containsExactly("db");
    assertThat(script.fleet.summary().unresolved()).isZero();
    int searches = script.searches;
    script.play(
        """
        +1m LoadChanged job=c load=4.5 |
        LoadChanged job=c load=4.6 |
        """);
    assertThat(script.searches).isEqualTo(searches);
    script.play(
        """
        +4m timer |
        LoadChanged job=c load=4 |
        +5m timer | f-1[a:A1>B1@1]
        """);
    assertThat(script.lastPlan().repair().relaxed()).isEmpty();
  }

  @Test
  void aPlanNamesTheSoftGroupThatItBreaks() {
    Script script = racks("A1 10: a 1", "B1 10: b 2");
    script.send("GroupSet group=db maxPer={'rack':1} soft=true");
    join(script, "db", "a", "b");
    assertThat(script.send("ServerSet server=B1 state=DOWN"))
        .isEqualTo("f-1[b:B1>A1@1] GROUP_RELAXED");
    assertThat(script.lastPlan().repair().relaxed()).containsExactly("db");
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.OPTIMAL);
    assertThat(Fleet.restore("f", script.fleet.records()).view()).isEqualTo(script.fleet.view());
  }

  @Test
  void aNewRuleWithdrawsTheMovesThatBreakIt() {
    Script script = racks("A1 10: a 1, b 1", "B1 10");
    script.play(
        """
        ServerSet server=A1 state=DRAINING | f-1[a:A1>B1@1 b:A1>B1@1]
        ServerSet server=B1 taints=gpu | f-2[] UNREPAIRABLE SCALE_OUT PLAN_SUPERSEDED PLAN_COMPLETED
        """);
  }

  @Test
  void aWithdrawnMoveUsesUpTheLimitOnMovingUntilItIsReported() {
    Script script = racks("A1 10: a 1, b 1", "B1 10");
    script.send("GroupSet group=db maxMoving=1");
    join(script, "db", "a", "b");
    script.play(
        """
        ServerSet server=A1 state=DRAINING | f-1[a:A1>B1@1 b:A1>B1@2]
        JobSet job=a pinned=true | f-2[] UNREPAIRABLE SCALE_OUT PLAN_SUPERSEDED PLAN_COMPLETED
        MoveCompleted plan=f-1 job=a | f-3[b:A1>B1@1]
        """);
  }

  @Test
  void aMemberThatIsSurelyStoppedStartsBeforeOneThatOnlyMayBeIsMoved() {
    Script script = Script.of("A 10: a 2", "B 10: b 7, c 3", "C 10: d 4, e 3").restoring();
    script.send("GroupSet group=db maxMoving=1");
    script.send("JobSet job=a migration=RESTART");
    script.send("JobSet job=b migration=LIVE");
    script.send("JobSet job=c pinned=true");
    script.send("JobSet job=e pinned=true");
    script.send("ServerSet server=A state=CORDONED");
    join(script, "db", "a", "d");
    script.send("LoadChanged job=c load=4 more=true");
    script.play(
        """
        ServerSet server=A state=DRAINING | f-1[b:B>C@1 d:C>B@2/1 a:A>B@3/3]
        MoveFailed plan=f-1 job=b         | f-2[d:>C@1] MOVE_FAILED UNREPAIRABLE PLAN_SUPERSEDED
        MoveCompleted plan=f-2 job=d      | f-3[a:A>C@1/1] PLAN_COMPLETED
        """);
  }

  @Test
  void aBundleWhoseOneMoveFailsIsBroughtTogetherAgain() {
    Script script = racks("A1 10: a 3, b 3, c 4", "B1 10");
    script.send("JobSet job=c pinned=true");
    script.send("GroupSet group=pair together=true");
    join(script, "pair", "a", "b");
    script.play(
        """
        LoadChanged job=c load=5 | f-1[a:A1>B1@1 b:A1>B1@1]
        MoveCompleted plan=f-1 job=a |
        LoadChanged job=c load=4 |
        MoveFailed plan=f-1 job=b | f-2[a:B1>A1@1] MOVE_FAILED PLAN_SUPERSEDED
        """);
  }

  @Test
  void thresholdsAreSharesOfWhatIsUsable() {
    Script script = Script.of("A 10: a 6, b 2", "B 6");
    script.play(
        """
        ServerSet server=B overcommit=3 |
        ServerSet server=A reserved=2 |
        JobSet job=b pinned=true |
        PolicySet triggerAt=0.9 repairTo=0.5 | f-1[a:A>B@1]
        MoveCompleted plan=f-1 job=a | PLAN_COMPLETED
        LoadChanged job=a load=16 |
        """);
    assertThat(script.fleet.summary().overloadedServers()).isZero();
  }

  @Test
  void everyFieldOutlastsARestart() {
    Server server =
        new Server("A", Resources.of(10))
            .withLabels(Map.of("rack", "r1"))
            .withReserved(Resources.of(1))
            .withOvercommit(Resources.of(2))
            .withTaints(List.of("gpu"))
            .withName("first");
    Group group = new Group("db", Map.of("rack", 2), true, 3, true);
    Job job =
        new Job(
            "a",
            Resources.of(1),
            "A",
            true,
            4,
            "x",
            Map.of("rack", "r1"),
            List.of("gpu"),
            Map.of("rack", List.of("r1", "r2")),
            Map.of("server", List.of("B")),
            Migration.RESTART,
            -3,
            List.of("db"),
            "shop");
    Script script = Script.of();
    Stream.of(Change.ServerSet.of(server), Change.GroupSet.of(group), Change.JobSet.of(job))
        .forEach(change -> script.send(change, false));
    StateCodec codec = new StateCodec();
    List<StateRecord> stored =
        script.fleet.records().stream().map(codec::encode).map(codec::decode).toList();
    assertThat(Fleet.restore("f", stored).snapshot())
        .isEqualTo(new Problem(List.of(server), List.of(job), List.of(group)));
  }
}
