package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventsTest {
  private static Script fleet() {
    return Script.of("A 20: a 4, b 15", "B 10");
  }

  @Test
  void aBatchIsEndedOnlyByAServerJobOrLoadEventOrAProducersTick() {
    fleet()
        .play(
            """
            LoadChanged job=b load=17 more=true |
            MoveFailed plan=f-7 job=a           | ACKNOWLEDGEMENT_UNEXPECTED
            PolicySet holdFor=0s                |
            Tick                                | f-1[a:A>B@1]
            """);
    fleet().play("LoadChanged job=b load=17 more=true |\n+1h JobRemoved job=x | f-1[a:A>B@1]");
  }

  @Test
  void aBatchThatIsNeverEndedTimesOut() {
    fleet().play("LoadChanged job=b load=17 more=true |\n+1m timer | f-1[a:A>B@1] BATCH_TIMED_OUT");
    Script endless = fleet();
    for (int i = 0; i < 30; i++) {
      endless.play("+30s LoadChanged job=b load=17 more=true |");
    }
    endless.play("+30s LoadChanged job=b load=17 more=true | f-1[a:A>B@1] BATCH_TIMED_OUT");
  }

  @Test
  void anOlderReadingAndARetryAreDropped() {
    Script script =
        fleet()
            .play(
                """
                +1m LoadChanged job=b load=14 id=one                |
                LoadChanged job=b load=19 time=2026-01-01T00:00:59Z |
                LoadChanged job=b load=19 id=one                    |
                """);
    assertThat(script.fleet.loadOf("b")).isEqualTo(Resources.of(14));
    for (int i = 0; i < Limits.REMEMBERED_EVENT_IDS; i++) {
      script.send("Tick id=tick" + i);
    }
    script.play("LoadChanged job=b load=19 id=one | f-1[a:A>B@1]");
  }

  @Test
  void resourcesThatAReadingDoesNotNameKeepTheirValue() {
    Script script =
        fleet()
            .play(
                """
                LoadChanged job=a load={'gpu':0}     | UNKNOWN_RESOURCE
                LoadChanged job=a load=3             |
                ServerSet server=B capacity={'gpu':1} |
                LoadChanged job=a load={'gpu':1}     | f-1[a:A>B@1]
                """);
    assertThat(script.fleet.loadOf("a")).isEqualTo(Resources.of(3).and("gpu", 1));
  }

  @Test
  void aTimeFarInTheFutureFreezesNeitherALoadNorATimer() {
    Script script =
        fleet()
            .play(
                """
                +1m LoadChanged job=b load=1 time=2099-01-01T00:00:00Z | TIME_IN_FUTURE
                LoadChanged job=b load=17 time=2026-01-01T00:00:59Z    | f-1[a:A>B@1]
                +15m timer                                             | f-2[a:A>B@1] PLAN_EXPIRED
                """);
    script.send("+3000d LoadChanged job=b load=18");
    script.now = Script.START.plus(Duration.ofHours(1));
    script.play("LoadChanged job=b load=15 |\n+15m timer | PLAN_EXPIRED");
  }

  @Test
  void backlogPlansOnlyForThePresentAndFiresNoTimerFalsely() {
    Script script =
        fleet()
            .play(
                """
                PolicySet silentAfter=30m             |
                LoadChanged job=b load=17             | f-1[a:A>B@1]
                +1h backlog LoadChanged job=a load=30 |
                backlog LoadChanged job=a load=5      |
                +1m timer                             |
                """);
    assertThat(script.fleet.nextTimer()).isEqualTo(script.now.plus(Duration.ofMinutes(15)));
    fleet().play("backlog LoadChanged job=b load=17 |\ntimer | f-1[a:A>B@1]");
  }

  @Test
  void eachOddJobIsNamedOnceAndBlocksNothing() {
    Script script =
        fleet()
            .play(
                """
                JobSet job=late server=B more=true     |
                JobSet job=unread server=A more=true   |
                LoadChanged job=late load=1            | JOB_WITHOUT_LOAD
                JobSet job=astray server=Z load=50     | JOB_ON_UNKNOWN_SERVER
                LoadsChanged loads={'x':1,'y':1,'b':17} | f-1[a:A>B@1] READING_FOR_UNKNOWN_JOB
                LoadsChanged loads={'x':1,'y':1}       |
                PolicySet silentAfter=10m              |
                +5m LoadsChanged loads={'b':17,'late':1} |
                +5m timer                              | JOB_SILENT
                +1m Tick                               |
                """);
    assertThat(named(script, NoticeType.JOB_WITHOUT_LOAD)).containsExactly("unread");
    assertThat(named(script, NoticeType.JOB_ON_UNKNOWN_SERVER)).containsExactly("astray");
    assertThat(named(script, NoticeType.READING_FOR_UNKNOWN_JOB)).containsExactly("x", "y");
    assertThat(named(script, NoticeType.JOB_SILENT)).containsExactly("a", "astray");
    script.play("ServerSet server=Z capacity=50 |");
    assertThat(script.placeOf("astray")).isEqualTo("Z");
  }

  @Test
  void aJobOfUnknownSizeIsNotMoved() {
    Script script =
        Script.of("A 10", "B 10")
            .play(
                """
                JobSet job=a server=A             | JOB_WITHOUT_LOAD
                ServerSet server=A state=DRAINING | UNREPAIRABLE SCALE_OUT
                LoadChanged job=a load=3          | f-1[a:A>B@1]
                """);
    assertThat(script.notices(NoticeType.UNREPAIRABLE).get(0).message()).contains("no load yet");
  }

  @Test
  void aFloodOfUnknownJobsIsNamedInFewNoticesUpToTheLimit() {
    Script script = fleet();
    for (int i = 0; i < 2 * Limits.MAX_UNKNOWN_JOBS; i++) {
      script.send(new Change.LoadChanged("x" + i, Resources.of(1)), false);
    }
    assertThat(script.notices(NoticeType.READING_FOR_UNKNOWN_JOB)).hasSize(10);
    while (script.fleet.nextTimer() != null) {
      script.play("+1m timer | READING_FOR_UNKNOWN_JOB");
    }
    assertThat(named(script, NoticeType.READING_FOR_UNKNOWN_JOB)).hasSize(Limits.MAX_UNKNOWN_JOBS);
  }

  @Test
  void anEventBeyondALimitIsRejectedWhole() {
    Script script = fleet();
    List<Change.LoadChanged> loads =
        IntStream.range(0, Limits.MAX_RESOURCES)
            .mapToObj(i -> new Change.LoadChanged("a", Resources.of(1).and("r" + i, 0)))
            .toList();
    script.send(new Change.LoadsChanged(loads), false);
    script.send(new Change.JobRemoved("j".repeat(Limits.MAX_ID_LENGTH + 1)), false);
    for (int i = 2; i <= Limits.MAX_SERVERS; i++) {
      script.send(new Change.ServerSet("s" + i, null, null, null), true);
    }
    for (int i = 2; i <= Limits.MAX_JOBS; i++) {
      script.send(new Change.JobSet("j" + i, "A", null, null, null, null, null), true);
    }
    assertThat(script.notices(NoticeType.EVENT_REJECTED))
        .extracting(notice -> notice.message())
        .containsExactly(
            "LoadsChanged was not applied: the fleet would have 33 resources; the limit is 32.",
            "JobRemoved was not applied: job has 513 characters; the limit is 512.",
            "ServerSet was not applied: server s25000 would exceed the limit of 25000 servers.",
            "JobSet was not applied: job j250000 would exceed the limit of 250000 jobs.");
    assertThat(script.fleet.loadOf("a")).isEqualTo(Resources.of(4));
  }

  @Test
  void noSumOverflows() {
    Script script = Script.of("A 1Pi").play("PolicySet holdFor=1h |");
    for (int i = 0; i < 16; i++) {
      script.send("JobSet job=j" + i + " server=A load=1Pi more=true");
    }
    script.play("Tick | UNREPAIRABLE SCALE_OUT");
    assertThat(script.fleet.summary().overloadedServers()).isOne();
    assertThat(script.fleet.view().servers().get(0).load())
        .containsEntry("load", BigDecimal.valueOf(1L << 54));
    for (int i = 1; i < 16; i++) {
      script.send("JobRemoved job=j" + i + " more=true");
    }
    script.play("Tick | RECOVERED");
  }

  private static List<String> named(Script script, NoticeType type) {
    return script.notices(type).stream().flatMap(notice -> notice.jobs().stream()).toList();
  }
}
