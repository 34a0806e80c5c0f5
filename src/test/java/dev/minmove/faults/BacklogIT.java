package dev.minmove.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.solver.Move;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What piled up while no daemon ran. The hour is in the records' timestamps. */
class BacklogIT {
  private static final int HOUR_SECONDS = 3_600;

  private final KafkaSettings kafka = TestBroker.newTopics(2);

  @TempDir Path directory;

  @Test
  void afterAnHourItPlansForThePresentAndExpiresNoPlanThatWasReportedInTime() {
    try (DaemonProcess daemon = DaemonProcess.on(kafka, directory).start()) {
      for (String fleet : List.of("stormy", "calm")) {
        FaultEvents.send(kafka, FaultEvents.newFleet(fleet));
      }
      List<Plan> underWay = plansThatExpireSoon(daemon, List.of("quiet", "busy"));
      daemon.process().terminate();

      Instant now = Instant.now();
      List<ProducerRecord<byte[], byte[]>> backlog = new ArrayList<>();
      for (int second = 0; second < HOUR_SECONDS; second++) {
        Instant then = now.minusSeconds(HOUR_SECONDS - second);
        backlog.add(record(then, FaultEvents.overload("stormy")));
        backlog.add(record(then, FaultEvents.overload("calm")));
        backlog.add(record(then, FaultEvents.load("busy", "resident", 5_000 + second % 1_000)));
      }
      backlog.add(record(now, FaultEvents.load("calm", "visitor", 1)));
      backlog.add(record(now, FaultEvents.load("stormy", "visitor", 1)));
      backlog.add(record(now, FaultEvents.job("stormy", "present", "a", 7_000)));
      for (Plan plan : underWay) {
        backlog.add(
            record(
                now, FaultEvents.of(plan.fleet(), new Change.MoveCompleted(plan.id(), "visitor"))));
        assumeTrue(now.isBefore(plan.expiresAt()), "this machine was too slow to report in time");
      }
      RawProducer.send(kafka, backlog);
      await()
          .atMost(ChildProcess.PATIENCE)
          .until(() -> underWay.stream().allMatch(plan -> Instant.now().isAfter(plan.expiresAt())));

      daemon
          .start()
          .process()
          .awaitThat("a plan", () -> !SentEvents.plansOf(kafka, "stormy").isEmpty());
      SentEvents.awaitCaughtUp(kafka, daemon);

      assertThat(SentEvents.plansOf(kafka, "stormy"))
          .singleElement()
          .satisfies(
              plan -> assertThat(plan.repair().moves()).map(Move::job).containsExactly("present"));
      assertThat(SentEvents.plansOf(kafka, "calm")).isEmpty();
      for (Plan plan : underWay) {
        assertThat(SentEvents.plansOf(kafka, plan.fleet())).containsExactly(plan);
        assertThat(SentEvents.noticesOf(kafka, plan.fleet(), NoticeType.PLAN_COMPLETED)).hasSize(1);
        assertThat(SentEvents.noticesOf(kafka, plan.fleet(), NoticeType.PLAN_EXPIRED)).isEmpty();
      }
      SentEvents.assertBalancedAndAudited(kafka);
    }
  }

  private List<Plan> plansThatExpireSoon(DaemonProcess daemon, List<String> fleets) {
    List<Event> overloads = new ArrayList<>();
    for (String fleet : fleets) {
      FaultEvents.send(kafka, FaultEvents.newFleet(fleet));
      overloads.add(
          FaultEvents.policy(fleet, "\"execution\": \"CONFIRMED\", \"planTimeout\": \"6s\""));
      overloads.add(FaultEvents.overload(fleet));
    }
    SentEvents.awaitCaughtUp(kafka, daemon);
    FaultEvents.send(kafka, overloads);
    daemon.process().awaitThat("its plans", () -> Committed.plans(kafka).size() >= fleets.size());
    return Committed.plans(kafka);
  }

  private ProducerRecord<byte[], byte[]> record(Instant written, Event event) {
    return new ProducerRecord<>(
        kafka.topics().events(),
        null,
        written.toEpochMilli(),
        event.fleet().getBytes(UTF_8),
        EventCodec.encode(event).get(0));
  }
}
