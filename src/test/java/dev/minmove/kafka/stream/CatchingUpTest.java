package dev.minmove.kafka.stream;

import static dev.minmove.kafka.stream.Events.event;
import static dev.minmove.kafka.stream.Events.healthyFleet;
import static dev.minmove.kafka.stream.Events.load;
import static dev.minmove.kafka.stream.Events.overload;
import static dev.minmove.kafka.stream.Rig.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.JournalEntry.Origin;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.format.wire.JournalCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CatchingUpTest extends OnRig {
  private static final Duration HOUR = Duration.ofHours(1);

  @Test
  void aSilentFleetGetsATickOnlyWhenItsTimerIsDueAndTheInputIsDrained() {
    rig.send(healthyFleet("f", "'planTimeout':'1m'"));
    rig.send(overload("f"));
    rig.pass(Duration.ofSeconds(30));
    rig.drain();
    rig.pass(Duration.ofMinutes(1));
    assertThat(ticks()).isEmpty();

    rig.drain();
    assertThat(ticks()).hasSize(1);
    assertThat(rig.notices(NoticeType.PLAN_EXPIRED)).hasSize(1);
  }

  @Test
  void aShortOutageExpiresNoPlanWhoseAcknowledgementWaitsInTheInput() {
    rig.send(healthyFleet("f", "'planTimeout':'1m'"));
    rig.send(overload("f"));
    Instant stopped = rig.now;
    rig.pass(Duration.ofMinutes(3));
    rig.sendAt(stopped.plusSeconds(10), load("f", "c", 2));
    rig.sendAt(stopped.plusSeconds(20), completion());
    rig.drain();

    assertThat(rig.notices(NoticeType.PLAN_COMPLETED)).hasSize(1);
    assertThat(rig.notices(NoticeType.PLAN_EXPIRED)).isEmpty();
  }

  @Test
  void aLongOutageExpiresNoPlanWhoseAcknowledgementWaitsInTheInput() {
    rig.send(healthyFleet("f", "'planTimeout':'1m'"));
    rig.send(overload("f"));
    Instant stopped = rig.now;
    rig.pass(HOUR);
    rig.sendAt(stopped.plusSeconds(10), load("f", "c", 2));
    rig.sendAt(stopped.plusSeconds(20), completion());
    rig.drain();

    assertThat(rig.notices(NoticeType.PLAN_COMPLETED)).hasSize(1);
    assertThat(rig.notices(NoticeType.PLAN_EXPIRED)).isEmpty();
  }

  @Test
  void anHourInTheInputIsMarkedToItsLastMinuteAndPlannedOnce() {
    rig.send(healthyFleet("f", ASSUMED));
    Instant stopped = rig.now;
    rig.pass(HOUR);
    for (int minute = 1; minute < 60; minute++) {
      rig.sendAt(stopped.plusSeconds(60L * minute), load("f", "a", minute % 2 == 0 ? 4 : 8));
    }
    assertThat(rig.journal().subList(6, 65)).allMatch(JournalEntry::backlog);
    assertThat(rig.plans()).isEmpty();

    rig.drain();
    rig.drain();
    assertThat(rig.plans()).hasSize(1);
    assertThat(ticks()).hasSize(1);
    assertThat(rig.notices(NoticeType.BACKLOG_STARTED)).isEmpty();
  }

  @Test
  void anHourInTheJournalIsAnnouncedAndPlannedOnce() {
    rig.send(healthyFleet("f", ASSUMED));
    Instant stopped = rig.now;
    rig.pass(HOUR);
    for (int minute = 1; minute < 60; minute++) {
      byte[] event = load("f", "a", minute % 2 == 0 ? 4 : 8).getBytes(UTF_8);
      Instant arrival = stopped.plusSeconds(60L * minute);
      JournalEntry entry =
          new JournalEntry(new EventCodec(null).decode(event), arrival, Origin.PRODUCER, false);
      rig.pipe(TOPICS.journal(), null, new JournalCodec().encode(entry).get(0), arrival);
    }
    assertThat(rig.plans()).isEmpty();

    rig.drain();
    assertThat(rig.notices(NoticeType.BACKLOG_STARTED))
        .extracting(Notice::journalOffset)
        .containsExactly(6L);
    assertThat(rig.notices(NoticeType.BACKLOG_ENDED))
        .extracting(Notice::journalOffset)
        .containsExactly(65L);
    assertThat(rig.plans()).extracting(Plan::journalOffset).containsExactly(65L);
  }

  @Test
  void aFreshEventEndsTheBacklogWithoutATick() {
    rig.send(healthyFleet("f", ASSUMED));
    rig.sendAt(rig.now.minus(HOUR), overload("f"));
    rig.pass(Duration.ofSeconds(1));
    rig.send(load("f", "c", 2));
    rig.drain();

    assertThat(rig.plans()).hasSize(1);
    assertThat(ticks()).isEmpty();
  }

  @Test
  void oneFleetsBacklogDoesNotDelayAnother() {
    rig.send(healthyFleet("live", ASSUMED));
    rig.sendAt(rig.now.minus(HOUR), event("late", "Tick", ""));
    rig.sendAt(rig.now.minusSeconds(1), overload("live"));

    assertThat(rig.plans()).hasSize(1);
  }

  @Test
  void anOldLogInFreshRecordsIsNoBacklog() {
    Instant written = rig.now;
    rig.pass(Duration.ofMinutes(2));
    String old = "{\"time\":\"2020-01-01T00:00:00Z\",";
    healthyFleet("f", ASSUMED).forEach(event -> rig.sendAt(written, old + event.substring(1)));
    rig.sendAt(written, old + overload("f").substring(1));

    assertThat(rig.plans())
        .extracting(Plan::time)
        .containsExactly(Instant.parse("2020-01-01T00:00:00Z"));
  }

  private String completion() {
    return event("f", "MoveCompleted", "'job':'b','plan':'%s'".formatted(rig.plans().get(0).id()));
  }

  private List<JournalEntry> ticks() {
    return rig.journal().stream().filter(entry -> entry.origin() == Origin.DAEMON).toList();
  }
}
