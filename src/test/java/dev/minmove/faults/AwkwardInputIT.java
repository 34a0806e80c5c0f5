package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.topic.TopicSetup;
import dev.minmove.solver.Resources;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wrong clocks, wrong keys and events past the limits, all on one daemon that has to go on. */
class AwkwardInputIT {
  private static final int INPUT_PARTITIONS = 3;
  private static final Instant FAR_FUTURE = Instant.parse("2200-01-01T00:00:00Z");

  private static KafkaSettings kafka;
  private static DaemonProcess daemon;

  @BeforeAll
  static void start(@TempDir Path directory) {
    kafka = TestBroker.newSettings();
    // By default the broker itself refuses a record from more than an hour ahead.
    NewTopic input =
        new NewTopic(kafka.topics().events(), INPUT_PARTITIONS, (short) 1)
            .configs(Map.of("message.timestamp.after.max.ms", String.valueOf(Long.MAX_VALUE)));
    try (Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      Cluster.await(cluster.admin().createTopics(List.of(input)).all());
    }
    TopicSetup.ensure(kafka, 2);
    daemon = DaemonProcess.on(kafka, directory).start();
  }

  @AfterEach
  void theRecordIsWhole() {
    SentEvents.awaitCaughtUp(kafka, daemon);
    SentEvents.assertBalancedAndAudited(kafka);
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @Test
  void aTimeFarInTheFutureFreezesNeitherALoadNorTheTimers() {
    String fleet = "future";
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    FaultEvents.newFleet(fleet).forEach(event -> records.add(record(0, null, event)));
    records.add(record(0, null, FaultEvents.policy(fleet, "\"holdFor\": \"1s\"")));
    records.add(
        record(
            0, FAR_FUTURE, FaultEvents.at(FAR_FUTURE, FaultEvents.job(fleet, "visitor", "a", 1))));
    records.add(
        record(0, FAR_FUTURE, FaultEvents.at(FAR_FUTURE, FaultEvents.load(fleet, "visitor", 2))));
    records.add(
        record(
            0, FAR_FUTURE, FaultEvents.at(FAR_FUTURE, FaultEvents.of(fleet, new Change.Tick()))));
    records.add(record(0, null, FaultEvents.load(fleet, "visitor", 6_000)));
    RawProducer.send(kafka, records);

    // Nothing more is sent: only the fleet's own timer can end the hold.
    daemon.process().awaitThat("a plan", () -> !SentEvents.plansOf(kafka, fleet).isEmpty());

    assertThat(SentEvents.plansOf(kafka, fleet).get(0).expiresAt())
        .isBefore(Instant.now().plus(Duration.ofHours(1)));
    assertThat(Snapshot.loads(daemon, fleet)).containsEntry("visitor", 6_000L);
    assertThat(SentEvents.noticesOf(kafka, fleet, NoticeType.TIME_IN_FUTURE)).isNotEmpty();
  }

  @Test
  void oneFleetsEventsOnEveryInputPartitionReachOneState() {
    String fleet = "scattered";
    FaultEvents.send(kafka, FaultEvents.newFleet(fleet));
    SentEvents.awaitCaughtUp(kafka, daemon);

    // Only all 41 together overload the server.
    RawProducer.send(
        kafka,
        IntStream.range(0, 41)
            .mapToObj(
                n ->
                    record(n % INPUT_PARTITIONS, null, FaultEvents.job(fleet, "job" + n, "a", 100)))
            .toList());
    SentEvents.awaitCaughtUp(kafka, daemon);

    assertThat(Snapshot.loads(daemon, fleet)).hasSize(42);
    assertThat(SentEvents.plansOf(kafka, fleet))
        .singleElement()
        .matches(it -> it.repair().cost() == 1);
  }

  @Test
  void anEventPastALimitIsRejectedWithTheReasonAndTheFleetGoesOn() {
    String fleet = "limited";
    FaultEvents.send(kafka, FaultEvents.newFleet(fleet));
    String longId = "x".repeat(Limits.MAX_ID_LENGTH + 1);
    RawProducer.send(
        kafka,
        kafka.topics().events(),
        fleet,
        FaultEvents.json(fleet, "JobSet", "\"job\": \"" + longId + "\""),
        FaultEvents.json(fleet, "PolicySet", "\"timeLimit\": \"1h\""));
    List<Event> events = new ArrayList<>();
    for (int resource = 0; resource < Limits.MAX_RESOURCES; resource++) {
      events.add(
          FaultEvents.of(
              fleet, new Change.ServerSet("a", Resources.of("r" + resource, 1), null, null)));
    }
    events.add(FaultEvents.overload(fleet));
    FaultEvents.send(kafka, events);
    SentEvents.awaitCaughtUp(kafka, daemon);

    assertThat(SentEvents.rejections(kafka))
        .satisfiesExactlyInAnyOrder(
            reason -> assertThat(reason).contains("job", String.valueOf(Limits.MAX_ID_LENGTH)),
            reason -> assertThat(reason).contains("timeLimit"),
            reason ->
                assertThat(reason).contains("resource", String.valueOf(Limits.MAX_RESOURCES)));
    assertThat(SentEvents.plansOf(kafka, fleet)).hasSize(1);
  }

  /** A record without a key, as a careless producer writes it. */
  private static ProducerRecord<byte[], byte[]> record(int partition, Instant stamp, Event event) {
    return new ProducerRecord<>(
        kafka.topics().events(),
        partition,
        stamp == null ? null : stamp.toEpochMilli(),
        null,
        EventCodec.encode(event).get(0));
  }
}
