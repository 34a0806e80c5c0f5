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
import dev.minmove.audit.Records;
import dev.minmove.audit.Scenario;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerHistoryIT {
  private final KafkaSettings kafka = TestBroker.newTopics(1);
  private final Admin admin = Admin.create(kafka.adminConfig());
  private final RecordPublisher publisher = new RecordPublisher(kafka);
  private final TopicPartition journal = new TopicPartition(kafka.topics().journal(), 0);

  @TempDir Path folder;

  @AfterEach
  void closeAdmin() {
    admin.close();
    publisher.close();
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
    publisher.publish(Scenario.record(8, 5, 12));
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
  void partitionsThatAreAddedMidwayCauseNoFalseDifference() {
    List<Item> record = Scenario.withCheckpoints(8, 5, 12).items();
    // The topics grow between two notices of one entry, and then again.
    int grown = indexOf(record, Records.notice(NoticeType.PLAN_COMPLETED));
    int again = (grown + record.size()) / 2;
    publisher.publish(record.subList(0, grown), 0);
    Topics topics = kafka.topics();
    List.of(topics.plans(), topics.notices(), topics.checkpoints())
        .forEach(topic -> publisher.addPartitions(topic, 3));
    publisher.publish(record.subList(grown, again), 2);
    publisher.publish(record.subList(again, record.size()), 1);

    assertThat(run(kafka, "audit").out())
        .contains("The record agrees", Audit.of(Recording.history(record)).verdict());
  }

  @Test
  void givesNoBareAgreementWhileEventsWaitThatWereNeverJournaled() {
    String events = kafka.topics().events();
    String tick = "{\"fleet\":\"f\",\"type\":\"Tick\"}";
    RawProducer.send(kafka, events, "f", tick, tick, tick);
    assertThat(audit().verdict()).contains("only as far as it goes", "3 events in the input wait");

    publisher.publish(onePlan());
    assertThat(audit().toString()).contains("Whether events wait in the input is not known");

    publisher.commit(journal.topic(), 8);
    publisher.commit(events, 2);
    String file = folder.resolve("a.avro").toString();
    assertThat(run(kafka, "export", file).err()).contains("1 event in the input waits");
    assertThat(run("audit", file).out()).contains("only as far as it goes", "was never journaled");

    publisher.commit(events, 3);
    Map<String, Object> config = new HashMap<>(kafka.producerConfig());
    config.put("transactional.id", events);
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      Cluster.await(producer.send(new ProducerRecord<>(events, tick.getBytes(UTF_8))));
      assertThat(audit().verdict())
          .as("behind an open transaction")
          .contains("1 event in the input waits");
      producer.abortTransaction();
    }
    Awaitility.await()
        .atMost(ChildProcess.PATIENCE)
        .untilAsserted(() -> assertThat(audit().verdict()).startsWith("The record agrees: 1 plan"));
  }

  @Test
  void callsAPlanMissingOnlyOnceItsEntryIsDecided() {
    List<Item> items = onePlan();
    publisher.publish(items.subList(0, indexOf(items, PLAN)));
    publisher.commit(journal.topic(), 7);
    assertThat(audit().toString()).contains("record agrees", "Not checked: 1 event");
    publisher.commit(journal.topic(), 8);
    assertThat(audit().verdict()).contains("plan f-1 is missing");
  }

  @Test
  void findsAPlanWhoseEntryIsNotInTheJournal() {
    List<Item> items = onePlan();
    items.remove(indexOf(items, PLAN) - 1);
    publisher.publish(items);

    assertThat(audit().verdict())
        .contains("plan f-1 is on record, but the entry that led to it is missing");
  }

  @Test
  void saysThatKafkaDeletedTheStartOfTheJournal() {
    publisher.publish(onePlan());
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
    publisher.publish(onePlan());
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
