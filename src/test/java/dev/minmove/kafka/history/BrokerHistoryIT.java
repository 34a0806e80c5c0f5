package dev.minmove.kafka.history;

import static dev.minmove.audit.Records.PLAN;
import static dev.minmove.audit.Records.indexOf;
import static dev.minmove.kafka.client.Cluster.await;
import static dev.minmove.testing.Commands.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.Audit;
import dev.minmove.audit.AuditResult;
import dev.minmove.audit.Recording;
import dev.minmove.audit.Scenario;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.solver.Resources;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Commands.Result;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerHistoryIT {
  private final KafkaSettings kafka = TestBroker.newTopics(1);
  private final Admin admin = Admin.create(kafka.adminConfig());
  private final TopicPartition journal = new TopicPartition(kafka.topics().journal(), 0);

  @TempDir Path folder;

  @AfterEach
  void closeAdmin() {
    admin.close();
  }

  @Test
  void agreesWithADaemonThatKeepsDeciding() {
    AtomicBoolean enough = new AtomicBoolean();
    try (Daemon daemon = Daemon.start(DaemonSettings.of(kafka, folder.resolve("data")))) {
      assertThat(daemon.awaitReady()).isTrue();
      CompletableFuture<Void> traffic = CompletableFuture.runAsync(() -> overloadUntil(enough));
      try {
        List<Long> plansSeen = new ArrayList<>();
        Awaitility.await()
            .atMost(ChildProcess.PATIENCE)
            .until(
                () -> {
                  AuditResult result = audit();
                  assertThat(result.differences()).isEmpty();
                  plansSeen.add(result.plans());
                  return plansSeen.stream().filter(plans -> plans > 0).distinct().count() >= 4;
                });
      } finally {
        enough.set(true);
        traffic.join();
      }
    }
  }

  @Test
  void exportsEachFormFromTopicsWithOtherPartitionCountsAndWritesNothing() {
    await(
        admin.createPartitions(Map.of(kafka.topics().plans(), NewPartitions.increaseTo(3))).all());
    publish(Scenario.record(8, 5, 12));
    Result direct = run(kafka, "audit");
    assertThat(direct.out()).contains("The record agrees", "of 4 fleets");

    for (String name : List.of("a.avro", "a.jsonl.gz")) {
      String file = folder.resolve(name).toString();
      assertThat(run(kafka, "export", file).err()).startsWith("Exported");
      assertThat(run("audit", file)).isEqualTo(direct);
    }
    assertThat(run(kafka, "export", "--fleet", "shadow").out())
        .startsWith("{\"minmoveExport\"")
        .contains("PLAN_SHADOWED")
        .doesNotContain("\"assumed\"");
    assertThat(
            await(
                admin
                    .listConsumerGroupOffsets(kafka.topics().applicationId())
                    .partitionsToOffsetAndMetadata()))
        .isEmpty();
  }

  @Test
  void callsAPlanMissingOnlyOnceItsEntryIsDecided() {
    List<Item> items = onePlan();
    publish(items.subList(0, indexOf(items, PLAN)));
    await(
        admin
            .createTopics(
                List.of(new NewTopic(kafka.topics().prefix() + "-waiting-changelog", 1, (short) 1)))
            .all());

    commit(7);
    assertThat(audit().toString()).contains("record agrees", "Not checked: 1 event");
    commit(8);
    assertThat(audit().verdict()).contains("plan f-1 is missing");
  }

  @Test
  void findsAPlanWhoseEntryIsNotInTheJournal() {
    List<Item> items = onePlan();
    items.remove(indexOf(items, PLAN) - 1);
    publish(items);

    assertThat(audit().verdict())
        .contains("plan f-1 is on record, but the entry that led to it is missing");
  }

  @Test
  void saysThatKafkaDeletedTheStartOfTheJournal() {
    publish(onePlan());
    await(admin.deleteRecords(Map.of(journal, RecordsToDelete.beforeOffset(3))).all());
    String file = folder.resolve("a.avro").toString();
    run(kafka, "export", file);

    for (Result result : List.of(run(kafka, "audit"), run("audit", file))) {
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.out())
          .contains(
              "the start of the fleet's journal was deleted",
              "partition 0 was deleted: it begins at offset 3");
    }
  }

  @Test
  void passesOverJunkInTheJournalAsTheDaemonDoesButNotAmongThePlans() {
    publish(onePlan());
    RawProducer.send(kafka, kafka.topics().journal(), "f", "junk");
    assertThat(audit().toString()).contains("record agrees: 1 plan");

    RawProducer.send(kafka, kafka.topics().plans(), "f", "junk");
    assertThat(audit().verdict()).contains(".plans partition 0 offset 1 cannot be read");
  }

  private AuditResult audit() {
    return Audit.of(BrokerHistory.open(kafka));
  }

  private static List<Item> onePlan() {
    Recording recording = Recording.small("f");
    recording.load("f", "big", 8);
    return recording.items();
  }

  private void commit(long offset) {
    await(
        admin
            .alterConsumerGroupOffsets(
                kafka.topics().applicationId(), Map.of(journal, new OffsetAndMetadata(offset)))
            .all());
  }

  /**
   * Writes a record as a copy of the topics would hold it. Its offsets count from 0 without gaps.
   */
  private void publish(List<Item> items) {
    OutputEncoder encoder = new OutputEncoder(Encoding.AVRO, null);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (Item item : items) {
      String topic;
      List<byte[]> values;
      if (item instanceof Item.Journaled entry) {
        topic = kafka.topics().journal();
        values = new JournalCodec().encode(entry.entry());
      } else if (item instanceof Item.Planned plan) {
        topic = kafka.topics().plans();
        values = encoder.encode(topic, plan.plan());
      } else {
        topic = kafka.topics().notices();
        values = encoder.encode(topic, ((Item.Noticed) item).notice());
      }
      byte[] key = ((Item.Placed) item).fleet().getBytes(UTF_8);
      values.forEach(value -> records.add(new ProducerRecord<>(topic, key, value)));
    }
    RawProducer.send(kafka, records);
  }

  /** Puts both jobs back on one server again and again, which brings a plan each time. */
  private void overloadUntil(AtomicBoolean enough) {
    try (EventPublisher events = EventPublisher.open(kafka)) {
      for (Item item : onePlan()) {
        if (item instanceof Item.Journaled entry) {
          events.publish(new Event("f", null, null, false, entry.entry().event().change()));
        }
      }
      while (!enough.get()) {
        for (String job : List.of("big", "small")) {
          events.publish(
              new Event(
                  "f",
                  null,
                  null,
                  false,
                  new Change.JobSet(job, "a", Resources.of(6), null, null, null, null)));
        }
        events.flush();
        LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
      }
    }
  }
}
