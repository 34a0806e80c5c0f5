package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.JournalEntry.Origin;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.Header;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches of several producers, and the removal of what they no longer name. */
class SourcesTest {
  private static Script fleet() {
    return Script.of("A 20: a 4, b 15", "B 10").restoring();
  }

  /** Twelve jobs, set by the source "pve" a minute ago. */
  private static Script dozen() {
    Script script = Script.of().restoring();
    inventory(script, 12, "");
    return script.play("Tick source=pve |\n+1m Tick |");
  }

  private static void inventory(Script script, int jobs, String time) {
    script.send("ServerSet server=A capacity=20 source=pve more=true" + time);
    for (int i = 0; i < jobs; i++) {
      script.send("JobSet job=j" + i + " server=A load=1 source=pve more=true" + time);
    }
  }

  @Test
  void aBatchIsEndedOnlyByItsOwnSource() {
    fleet()
        .play(
            """
        LoadChanged job=b load=17 more=true source=one |
        LoadChanged job=a load=4 more=true source=two  |
        LoadChanged job=a load=4                       |
        Tick source=one                                |
        Tick source=two                                | f-1[a:A>B@1]
        """);
  }

  @Test
  void eachBatchTimesOutByItself() {
    Script script =
        fleet()
            .play(
                """
        LoadChanged job=b load=17 more=true source=one     |
        +40s LoadChanged job=a load=4 more=true source=two |
        +20s timer                                         | f-1[a:A>B@1] BATCH_TIMED_OUT
        """);
    assertThat(script.lastMessage(NoticeType.BATCH_TIMED_OUT)).contains("from one");
    assertThat(script.fleet.summary().batchOpen()).isTrue();
  }

  @Test
  void batchesThatAlwaysOverlapDoNotKeepTheFleetFromPlanning() {
    fleet()
        .play(
            """
        LoadChanged job=b load=17 more=true source=one     |
        +20s LoadChanged job=a load=4 more=true source=two |
        +10s Tick source=one                               |
        +10s LoadChanged job=a load=4 more=true source=one |
        +10s Tick source=two                               |
        +10s LoadChanged job=a load=4 more=true source=two |
        +10s Tick source=one                               | f-1[a:A>B@1]
        """);
  }

  @Test
  void aLongBatchIsNotCutShortByTheShortOnesOfOthers() {
    Script script = fleet().play("LoadChanged job=b load=17 more=true source=long |");
    for (int i = 0; i < 6; i++) {
      script.play(
          """
          +30s LoadChanged job=b load=17 more=true source=long |
          LoadChanged job=a load=4 more=true source=short      |
          Tick source=short                                    |
          """);
    }
    script.play("Tick source=long | f-1[a:A>B@1]");
  }

  @Test
  void sourcesThatNeverEndTheirBatchesDoNotPileUp() {
    Script script = Script.of("A 10");
    for (int i = 0; i < 200; i++) {
      script.send("Tick more=true source=s" + i);
    }
    assertThat(((Header) script.fleet.records().get(0)).batch().named()).hasSizeLessThan(70);
  }

  @Test
  void whatNoEventHasNamedSinceIsRemovedAndAnOlderEventDoesNotBringItBack() {
    Script script =
        fleet()
            .play(
                """
        +1m ServerSet server=A more=true     |
        JobSet job=b more=true               |
        LoadChanged job=a load=3 more=true   |
        UnseenRemoved since=0s               |
        JobSet job=a server=A load=4 ago=10s |
        """);
    assertThat(script.servers()).containsExactly("A");
    assertThat(script.jobs()).containsExactly("b");
    assertThat(script.fleet.summary().batchOpen()).isFalse();
  }

  @Test
  void aSourceRemovesOnlyWhatItSetAndNobodyNames() {
    Script script =
        fleet()
            .play(
                """
        JobSet job=own server=B load=1 source=pve    |
        JobSet job=shared server=B load=1 source=pve |
        JobSet job=own pinned=true source=rules      |
        +1m JobSet job=shared source=rules           |
        UnseenRemoved since=30s source=pve           |
        """);
    assertThat(script.jobs()).containsExactly("a", "b", "shared");
  }

  @Test
  void anEmptyOrCutListIsRefusedUnlessForced() {
    Script script = dozen().play("UnseenRemoved since=0s source=pve | EVENT_REJECTED");
    assertThat(script.lastMessage(NoticeType.EVENT_REJECTED)).contains("every server", "force");
    inventory(script, 5, "");
    script.play("UnseenRemoved since=0s source=pve | EVENT_REJECTED");
    assertThat(script.lastMessage(NoticeType.EVENT_REJECTED)).contains("7 of 12 jobs");
    assertThat(script.jobs()).hasSize(12);
    script.play("UnseenRemoved since=0s source=pve force=true |");
    assertThat(script.jobs()).hasSize(5);

    Script half = dozen();
    inventory(half, 6, "");
    assertThat(half.play("UnseenRemoved since=0s source=pve |").jobs()).hasSize(6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ahead=5m", "ago=30s"})
  void anInventoryIsJudgedByItsOwnClock(String time) {
    Script script = dozen();
    inventory(script, 11, " " + time);
    assertThat(script.send("UnseenRemoved " + time + " since=0s source=pve"))
        .doesNotContain("REJECTED");
    assertThat(script.jobs()).hasSize(11);
  }

  @Test
  void aTimeToCountFromThatLiesAheadIsRefused() {
    Script script =
        fleet()
            .play(
                """
        JobSet job=a source=pve                               |
        UnseenRemoved since=2026-01-01T00:10:00Z source=pve   | EVENT_REJECTED
        """);
    assertThat(script.lastMessage(NoticeType.EVENT_REJECTED)).contains("lies in the future");
  }

  @Test
  void aJobLeftOnAVanishedServerGetsAPlaceOnceItIsNoLongerSeenThere() {
    Script script = fleet().play("JobSet job=c server=B load=1 |");
    String others =
        "+1m ServerSet server=A more=true |\nJobSet job=a more=true |\nJobSet job=b more=true |";
    script
        .play(others)
        .play("JobSet job=c server=B more=true |\nUnseenRemoved since=0s | JOB_ON_UNKNOWN_SERVER");
    script.play(others).play("JobSet job=c more=true |\nUnseenRemoved since=0s | f-1[c:>A@1]");
  }

  @Test
  void anUnchangedInventoryCausesNoSearchAndNoNoticeEvenInAFleetWithoutARepair() {
    repeatsInventory(2_000);
  }

  @Test
  @Tag("long")
  void norDoesOneOfAHundredThousandJobs() {
    repeatsInventory(100_000);
  }

  private static void repeatsInventory(int jobs) {
    Script script = Script.of().play("PolicySet silentAfter=1m |");
    for (int round = 0; round < 5; round++) {
      script.searches = 0;
      script.now = script.now.plusSeconds(30);
      StringBuilder said = new StringBuilder();
      for (int server = 0; server < jobs / 10; server++) {
        said.append(
            script.send(
                new Change.ServerSet("s" + server, Resources.of(20), ServerState.ACTIVE, Map.of()),
                true));
      }
      for (int job = 0; job < jobs; job++) {
        Resources load = Resources.of(job == 0 ? 30 : 1);
        said.append(
            script.send(
                new Change.JobSet("j" + job, "s" + job / 10, load, job < 10, 1, "", Map.of()),
                true));
      }
      said.append(script.send(new Change.UnseenRemoved(script.now, null), false));
      Stream<Kind> written = script.fleet.takeChanges().stream().map(change -> change.key().kind());
      if (round > 0) {
        assertThat(said).isEmpty();
        assertThat(script.searches).isZero();
        assertThat(written.filter(kind -> kind == Kind.JOB).count())
            .as("job records written")
            .isZero();
      }
    }
    assertThat(script.notices(NoticeType.UNREPAIRABLE)).hasSize(1);
  }

  @Test
  void aRemovedFleetWithdrawsItsPlanKeepsOneRecordAndNeverRepeatsAPlanId() {
    Script script =
        fleet()
            .play(
                """
        LoadChanged job=b load=17 | f-1[a:A>B@1]
        FleetRemoved              | f-2[] PLAN_SUPERSEDED PLAN_COMPLETED FLEET_REMOVED
        FleetRemoved              |
        """);
    Event tick = new Event("f", null, null, false, new Change.Tick());
    assertThat(
            script.fleet.apply(
                new JournalEntry(tick, script.now, Origin.DAEMON, false), 99, Backstops.NEVER))
        .isEqualTo(Decision.NOTHING);
    assertThat(script.fleet.isRemoved()).isTrue();
    assertThat(script.fleet.nextTimer()).isNull();
    assertThat(script.store.keySet()).containsExactly(new StateKey(Kind.HEADER, 0));

    script.play("ServerSet server=C capacity=5 | FLEET_CREATED\nJobSet job=a load=1 | f-3[a:>C@1]");
    assertThat(script.lastPlan().supersedes()).isNull();
    assertThat(script.fleet.view().policy()).isEqualTo(Policy.DEFAULT);
  }

  @Test
  void aRetryOfTheRemovalSparesTheNewFleetAndAProposalEndsWithTheOld() {
    Script script =
        fleet()
            .play(
                """
        PolicySet approval=true       |
        LoadChanged job=b load=17     | PLAN_AWAITING_APPROVAL f-1[a:A>B@1]
        FleetRemoved id=once          | PLAN_SUPERSEDED FLEET_REMOVED
        ServerSet server=C capacity=5 | FLEET_CREATED
        FleetRemoved id=once          |
        """);
    assertThat(script.servers()).containsExactly("C");
  }

  @Test
  void aFleetThatIsRemovedAndStartedWithinOneCommitLeavesNothingOldInTheStore() {
    Script script = Script.of("A 20: a 4, b 15", "B 10");
    Map<StateKey, StateRecord> store = new HashMap<>();
    script.fleet.takeChanges().forEach(change -> store.put(change.key(), change.value()));
    script.play("FleetRemoved | FLEET_REMOVED\nServerSet server=C capacity=5 | FLEET_CREATED");
    script
        .fleet
        .takeChanges()
        .forEach(change -> store.compute(change.key(), (key, old) -> change.value()));
    assertThat(store.values()).containsExactlyInAnyOrderElementsOf(script.fleet.records());
  }
}
