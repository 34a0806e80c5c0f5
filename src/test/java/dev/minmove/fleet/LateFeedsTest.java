package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord.Removal;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each fact keeps its newest observation, in whatever order the events come. */
class LateFeedsTest {
  private static Script fleet() {
    return Script.of("A 20: a 4, b 15", "B 10").restoring();
  }

  private static Script moving() {
    return fleet().play("+1m LoadChanged job=b load=17 | f-1[a:A>B@1]");
  }

  private static Script moved() {
    return moving().play("+1m MoveCompleted plan=f-1 job=a | PLAN_COMPLETED");
  }

  @Test
  void eachResourceHasItsOwnReadingTime() {
    Script script =
        fleet()
            .play(
                """
        ServerSet server=A capacity={'mem':50}            |
        +1m LoadChanged job=a load=3                      |
        LoadChanged job=a load={'mem':7} ago=40s          |
        LoadChanged job=a load={'load':9,'mem':8} ago=30s |
        LoadChanged job=a load={'mem':9} ago=35s          |
        """);
    assertThat(script.fleet.loadOf("a")).isEqualTo(Resources.of(3).and("mem", 8));
  }

  @Test
  void anInventoryFromBeforeAMoveDoesNotUndoItAndALaterOneIsBelieved() {
    Script script =
        moved()
            .play(
                """
        JobSet job=a server=A ago=30s moveCost=2 |
        LoadChanged job=b load=11                |
        JobSet job=new load=9                    | f-2[new:>A@1]
        """);
    assertThat(script.fleet.job("a"))
        .extracting(Job::server, Job::moveCost)
        .containsExactly("B", 2);
    script.send("+10s JobSet job=a server=A ago=5s");
    assertThat(script.placeOf("a")).isEqualTo("A");
  }

  @Test
  void norDoesItUndoAMoveThatIsAssumed() {
    Script script =
        fleet()
            .play(
                """
        PolicySet execution=ASSUMED   |
        +1m LoadChanged job=b load=17 | f-1[a:A>B@1] PLAN_COMPLETED
        JobSet job=a server=A ago=1s  |
        """);
    assertThat(script.placeOf("a")).isEqualTo("B");
  }

  @Test
  void eachFieldOfAServerOrJobKeepsItsNewestValue() {
    Script script =
        fleet()
            .play(
                """
        +1m ServerSet server=B state=DOWN                                |
        ServerSet server=B capacity={'load':30} ago=10s                  |
        ServerSet server=B state=ACTIVE capacity={'load':5,'mem':6} labels={'k':'v'} ago=30s |
        JobSet job=a pinned=true                                         |
        JobSet job=a pinned=false moveCost=3 ago=30s                     |
        """);
    assertThat(script.server("B"))
        .isEqualTo(
            new Server("B", Resources.of(30).and("mem", 6), ServerState.DOWN, Map.of("k", "v")));
    assertThat(script.fleet.job("a"))
        .extracting(Job::pinned, Job::moveCost)
        .containsExactly(true, 3);
  }

  @Test
  void whatWasRemovedComesBackOnlyByANewerEvent() {
    Script script =
        fleet()
            .play(
                """
        +1m JobRemoved job=a                    |
        JobRemoved job=overtaken                |
        ServerRemoved server=B                  |
        JobSet job=a server=A load=4 ago=30s    |
        JobSet job=overtaken load=1 ago=30s     |
        LoadChanged job=a load=4 ago=30s        |
        ServerSet server=B capacity=10 ago=30s  |
        """);
    assertThat(script.jobs()).containsExactly("b");
    assertThat(script.servers()).containsExactly("A");
    script.play(
        """
        +10s JobSet job=a server=A load=2  |
        JobSet job=a pinned=true ago=30s   |
        JobRemoved job=a ago=5s            |
        ServerSet server=B capacity=8      |
        ServerRemoved server=B ago=5s      |
        """);
    assertThat(script.fleet.job("a")).isEqualTo(new Job("a", Resources.of(2), "A"));
    assertThat(script.servers()).containsExactly("A", "B");
  }

  @Test
  void aJobLastSeenOnAServerThatIsGoneNeedsAPlace() {
    fleet()
        .play(
            """
        +1m ServerRemoved server=B            |
        JobSet job=c server=B load=1 ago=30s  | f-1[c:>A@1]
        """);
  }

  @Test
  void aJobSeenOnAServerAfterItsRemovalIsNotStartedElsewhere() {
    Script script =
        fleet()
            .play(
                """
        +1m JobSet job=c server=B load=1 |
        ServerRemoved server=B ago=30s   | JOB_ON_UNKNOWN_SERVER
        """);
    assertThat(script.lastMessage(NoticeType.JOB_ON_UNKNOWN_SERVER))
        .isEqualTo("No ServerSet has described server B, so plans leave out job c.");
  }

  @Test
  void removalsAreRememberedForADayAndUpToALimit() {
    Script script = fleet().play("+1m JobRemoved job=a |\n+1d Tick |");
    assertThat(script.store.keySet()).noneMatch(key -> key.kind() == Kind.REMOVAL);

    Script flooded = Script.of("A 10");
    for (int i = 0; i < 100_500; i++) {
      flooded.send(new Change.JobRemoved("j" + i), true);
    }
    assertThat(flooded.fleet.records().stream().filter(Removal.class::isInstance).count())
        .isEqualTo(100_000);
  }

  @Test
  void aLateReportYieldsToANewerInventoryThatChangedNothing() {
    Script script =
        moving()
            .play(
                """
        LoadChanged job=b load=15                  |
        +15m timer                                 | PLAN_EXPIRED
        +2m JobSet job=a server=A                  |
        MoveCompleted plan=f-1 job=a ago=10m       | ACKNOWLEDGEMENT_UNEXPECTED
        """);
    assertThat(script.placeOf("a")).isEqualTo("A");
  }

  @Test
  void theNextInventorySettlesAReportThatOneContradicted() {
    String contradicted =
        "+1m JobSet job=a server=A |\nMoveCompleted plan=f-1 job=a ago=10s | ACKNOWLEDGEMENT_UNEXPECTED";
    moving().play(contradicted).play("+30s JobSet job=a server=B | PLAN_COMPLETED");
    moving()
        .play(contradicted)
        .play("+30s JobSet job=a server=A | f-2[a:A>B@1] JOB_RETURNED PLAN_COMPLETED");
  }

  @Test
  void aSenderWhoseClockIsBehindIsNamedAndHeardAgainOnceItCatchesUp() {
    Script script =
        fleet()
            .play(
                """
        +10m ServerSet server=B state=CORDONED                 |
        +1m ServerSet server=B state=ACTIVE ago=5m source=cmdb | EVENT_OUTDATED
        +4m ServerSet server=B state=ACTIVE ago=5m source=cmdb |
        """);
    assertThat(script.lastMessage(NoticeType.EVENT_OUTDATED))
        .contains("server B is ACTIVE", "clock of cmdb");
    assertThat(script.server("B").state()).isEqualTo(ServerState.ACTIVE);
  }

  @Test
  void aReportFromBeforeItsPlanIsTakenAsOfItsArrival() {
    Script script =
        moving()
            .play(
                """
        +30s JobSet job=a server=A                |
        +30s MoveCompleted plan=f-1 job=a ago=5m  | PLAN_COMPLETED
        JobSet job=a server=A ago=10s             |
        """);
    assertThat(script.placeOf("a")).isEqualTo("B");
  }

  @Test
  void aSenderWhoseClockIsAheadKeepsNobodyOut() {
    Script script =
        fleet()
            .play(
                """
        +1m ServerSet server=B state=ACTIVE ahead=50s |
        JobSet job=a server=A ahead=9d                | TIME_IN_FUTURE
        +1s ServerSet server=B state=DOWN ago=0s      |
        JobRemoved job=a ago=0s                       |
        """);
    assertThat(script.server("B").state()).isEqualTo(ServerState.DOWN);
    assertThat(script.jobs()).containsExactly("b");
  }

  @Test
  void aMoveThatReportsProgressKeepsItsPlanAlive() {
    moving()
        .play(
            """
        +10m MoveProgressed plan=f-1 job=a  |
        MoveProgressed plan=f-9 job=a       |
        +10m Tick                           |
        +5m timer                           | f-2[a:A>B@1] PLAN_EXPIRED
        """);
  }
}
