package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Limits;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.solver.Problem;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits that take many events to reach. {@link AwkwardInputIT} has the others. */
@Tag("long")
class LimitsIT {
  private static final int EXCESS = 1_000;

  @TempDir Path directory;

  @Test
  void aDaemonWithAHeapOfOneGigabyteFillsEveryLimitAndRejectsTheRest() {
    KafkaSettings kafka = TestBroker.newTopics(1);
    List<Event> events = new ArrayList<>(FaultEvents.newFleet("first"));
    for (int server = 0; server < Limits.MAX_SERVERS + EXCESS; server++) {
      events.add(FaultEvents.server("full", "server" + server, 1_000));
    }
    for (int job = 0; job < Limits.MAX_JOBS + EXCESS; job++) {
      events.add(FaultEvents.job("full", "job" + job, "server" + job % Limits.MAX_SERVERS, 1));
    }
    for (int fleet = 2; fleet < Limits.MAX_FLEETS_PER_PARTITION + EXCESS; fleet++) {
      events.add(FaultEvents.server("fleet" + fleet, "only", 1));
    }
    events.add(FaultEvents.overload("first"));

    try (DaemonProcess daemon = DaemonProcess.on(kafka, directory).start()) {
      FaultEvents.send(kafka, events);
      SentEvents.awaitCaughtUp(kafka, daemon);

      Problem full = Snapshot.of(daemon, "full");
      assertThat(full.servers().size()).isEqualTo(Limits.MAX_SERVERS);
      assertThat(full.jobs().size()).isEqualTo(Limits.MAX_JOBS);
      List<String> reasons = SentEvents.rejections(kafka);
      assertThat(reasons.size()).isEqualTo(3 * EXCESS);
      for (String what : List.of("servers", "jobs", "fleets")) {
        assertThat(reasons.stream().filter(reason -> reason.contains(what)).count())
            .as(what)
            .isEqualTo(EXCESS);
      }
      assertThat(SentEvents.plansOf(kafka, "first")).hasSize(1);
      SentEvents.assertBalancedAndAudited(kafka);
    }
  }
}
