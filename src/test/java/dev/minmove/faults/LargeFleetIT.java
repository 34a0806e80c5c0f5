package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.solver.Problem;
import dev.minmove.solver.ServerState;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fleet and a plan far larger than one record, on a broker with the default size limit. */
class LargeFleetIT {
  private static final String FLEET = "large";
  private static final int SERVERS = 1_000;
  private static final int DRAINED_JOBS = 5_000;

  private final KafkaSettings kafka = TestBroker.newTopics(1);

  @TempDir Path directory;

  @Test
  void twentyThousandJobsAreDrainedAndRestored() throws IOException {
    drainAndRestore(20_000);
  }

  @Test
  @Tag("long")
  void aHundredThousandJobsAreDrainedAndRestored() throws IOException {
    drainAndRestore(100_000);
  }

  private void drainAndRestore(int jobs) throws IOException {
    try (DaemonProcess daemon =
        DaemonProcess.on(kafka, directory, "--instance-id", "only").start()) {
      FaultEvents.send(kafka, fleetToDrain(jobs));
      SentEvents.awaitCaughtUp(kafka, daemon);
      List<Plan> plans = Committed.plans(kafka);
      assertThat(plans.size()).isOne();
      Plan plan = plans.get(0);
      assertThat(plan.repair().moves().size()).isEqualTo(DRAINED_JOBS);
      assertThat(Committed.records(kafka, kafka.topics().plans()).size()).isGreaterThan(1);
      assertThat(Commands.run(kafka, "plans", "--format", "json").out().lines().count()).isOne();
      Problem before = Snapshot.of(daemon, FLEET);
      assertThat(before.jobs().size()).isEqualTo(jobs);

      daemon.close();
      Utils.delete(daemon.dataDirectory().toFile());
      assertLiveAndNotReadyUntilRestored(daemon.start());

      assertThat(Snapshot.of(daemon, FLEET).equals(before))
          .as("the restored fleet is the same")
          .isTrue();
      // The plan under way was restored too: its last report completes it, and none follows it.
      FaultEvents.send(
          kafka,
          plan.repair().moves().stream()
              .map(move -> FaultEvents.of(FLEET, new Change.MoveCompleted(plan.id(), move.job())))
              .toList());
      SentEvents.awaitCaughtUp(kafka, daemon);
      assertThat(SentEvents.noticesOf(kafka, FLEET, NoticeType.PLAN_COMPLETED)).hasSize(1);
      assertThat(Committed.plans(kafka).size()).isOne();
      SentEvents.assertBalancedAndAudited(kafka);
    }
  }

  private static void assertLiveAndNotReadyUntilRestored(DaemonProcess daemon) {
    daemon.process().awaitThat("answering", () -> daemon.status("/health/liveness") != 0);
    AtomicInteger notReady = new AtomicInteger();
    daemon
        .process()
        .awaitThat(
            "being ready",
            () -> {
              assertThat(daemon.status("/health/liveness")).isEqualTo(200);
              int readiness = daemon.status("/health/readiness");
              notReady.addAndGet(readiness == 503 ? 1 : 0);
              return readiness == 200;
            });
    assertThat(notReady).hasPositiveValue();
    assertThat(daemon.status("/api/v1/fleets/" + FLEET)).as("the fleet, once ready").isEqualTo(200);
  }

  /** Names of 250 random characters, which no compression would bring under the limit. */
  private static List<Event> fleetToDrain(int jobs) {
    List<Event> events = new ArrayList<>();
    events.add(FaultEvents.policy(FLEET, "\"timeLimit\": \"10s\""));
    events.add(FaultEvents.server(FLEET, "old", DRAINED_JOBS));
    for (int server = 0; server < SERVERS; server++) {
      events.add(FaultEvents.server(FLEET, "server" + server, 200));
    }
    Random random = new Random(1);
    byte[] name = new byte[125];
    for (int job = 0; job < jobs; job++) {
      random.nextBytes(name);
      String server = job < DRAINED_JOBS ? "old" : "server" + job % SERVERS;
      events.add(FaultEvents.job(FLEET, HexFormat.of().formatHex(name), server, 1));
    }
    events.add(
        FaultEvents.of(FLEET, new Change.ServerSet("old", null, ServerState.DRAINING, null)));
    return events;
  }
}
