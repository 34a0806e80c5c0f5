package dev.minmove.faults;

import static dev.minmove.testing.Commands.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.Records;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Limits;
import dev.minmove.format.checkpoint.CheckpointCodec;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.format.checkpoint.CheckpointPart;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.history.RecordPublisher;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The checkpoints of a real daemon, through kills and a change of the topics. */
class CheckpointIT {
  private static final List<String> FLEETS = List.of("one", "two", "three", "four");

  private final KafkaSettings kafka = TestBroker.newTopics(2);
  private final Topics topics = kafka.topics();

  private int overloads;

  @TempDir Path directory;

  @Test
  void areWrittenOnceAndCarryAnAuditOverAddedPartitionsAndADeletedStart() {
    survive(0);
  }

  @Test
  @Tag("long")
  void alsoOverManyKills() {
    survive(15);
  }

  @Test
  @Tag("long")
  void aFleetOfTheLargestSizeIsSplitAndCanBeAuditedFromIt() {
    List<Event> events = new ArrayList<>(FaultEvents.newFleet("large"));
    for (int job = 1; job < Limits.MAX_JOBS - 1; job++) {
      String server = "server-" + job / 25;
      if (job == 1 || job % 25 == 0) {
        events.add(FaultEvents.server("large", server, 100));
      }
      events.add(
          FaultEvents.job("large", new UUID(job * 0x9E3779B97F4A7C15L, job).toString(), server, 4));
    }
    try (DaemonProcess daemon = daemon("10s").start()) {
      FaultEvents.send(kafka, events);
      SentEvents.awaitCaughtUp(kafka, daemon);
      Instant loaded = Instant.now();
      FaultEvents.send(kafka, List.of(FaultEvents.load("large", "resident", 6_001)));
      awaitCheckpoints(daemon, List.of("large"), loaded);
      String since = Instant.now().toString();
      FaultEvents.send(kafka, List.of(FaultEvents.overload("large")));
      SentEvents.awaitCaughtUp(kafka, daemon);

      assertThat(parts()).anyMatch(part -> part.parts() > 1);
      assertThat(run(kafka, "audit", "--since", since).out())
          .contains("The record agrees: 1 plan", "audited from its checkpoint");
      SentEvents.assertBalancedAndAudited(kafka);
    }
  }

  private void survive(int kills) {
    Random random = new Random(kills);
    try (DaemonProcess daemon = daemon("1s").start().awaitReady();
        RecordPublisher record = new RecordPublisher(kafka)) {
      FLEETS.forEach(fleet -> FaultEvents.send(kafka, FaultEvents.newFleet(fleet)));
      overloadAndAwaitCheckpoints(daemon);
      Instant middle = Instant.now();
      String early = directory.resolve("early.avro").toString();
      run(kafka, "export", early, "--until", middle.toString());
      List.of(topics.plans(), topics.notices(), topics.checkpoints())
          .forEach(topic -> record.addPartitions(topic, 5));
      // A daemon keeps to the partitions that it first saw.
      daemon.start().awaitReady();
      for (int kill = 0; kill < kills; kill++) {
        overload();
        LockSupport.parkNanos(Duration.ofMillis(random.nextInt(2_000)).toNanos());
        daemon.start().awaitReady();
      }
      overloadAndAwaitCheckpoints(daemon);

      assertThat(
              parts().stream().map(part -> part.header().fleet() + part.header().journalOffset()))
          .doesNotHaveDuplicates();
      assertThat(Committed.records(kafka, topics.plans())).anyMatch(plan -> plan.partition() >= 2);
      String whole = run(kafka, "audit").out();
      assertThat(whole).contains("The record agrees: " + FLEETS.size() * overloads + " plans");

      record.deleteBefore(
          middle.minusMillis(1), topics.journal(), topics.plans(), topics.notices());
      String late = directory.resolve("late.jsonl").toString();
      run(kafka, "export", late);
      assertThat(run(kafka, "audit").out())
          .contains(
              "The record agrees: " + FLEETS.size() * (overloads - 1) + " plans",
              "is not checkable");
      assertThat(run("audit", early, late, "--digest", Records.digestIn(whole)).out())
          .contains("The record agrees");
    }
  }

  private DaemonProcess daemon(String every) {
    return DaemonProcess.on(kafka, directory, "--instance-id", "only", "--checkpoint-every", every);
  }

  private void overload() {
    overloads++;
    List<Event> events = new ArrayList<>();
    for (String fleet : FLEETS) {
      events.add(FaultEvents.of(fleet, new Change.JobRemoved("visitor")));
      events.add(FaultEvents.overload(fleet));
    }
    FaultEvents.send(kafka, events);
  }

  private void overloadAndAwaitCheckpoints(DaemonProcess daemon) {
    overload();
    SentEvents.awaitCaughtUp(kafka, daemon);
    awaitCheckpoints(daemon, FLEETS, Instant.EPOCH);
  }

  /**
   * Waits until each fleet has a checkpoint, of this time or later, that includes its last plan.
   */
  private void awaitCheckpoints(DaemonProcess daemon, List<String> fleets, Instant from) {
    Map<String, Long> planned = new HashMap<>();
    Committed.plans(kafka)
        .forEach(plan -> planned.merge(plan.fleet(), plan.journalOffset(), Math::max));
    daemon
        .process()
        .awaitThat(
            "writing checkpoints",
            () ->
                parts().stream()
                    .map(CheckpointPart::header)
                    .filter(
                        header ->
                            header.journalOffset() >= planned.getOrDefault(header.fleet(), 0L))
                    .filter(header -> header.time().isAfter(from))
                    .map(CheckpointHeader::fleet)
                    .toList()
                    .containsAll(fleets));
  }

  private List<CheckpointPart> parts() {
    return Committed.records(kafka, topics.checkpoints()).stream()
        .map(record -> CheckpointCodec.decode(record.value()))
        .toList();
  }
}
