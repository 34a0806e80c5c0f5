package dev.minmove.kafka.daemon;

import static dev.minmove.kafka.stream.Events.event;
import static dev.minmove.kafka.stream.Events.healthyFleet;
import static dev.minmove.kafka.stream.Events.load;
import static dev.minmove.kafka.stream.Events.overload;
import static dev.minmove.testing.Daemons.ready;
import static dev.minmove.testing.Daemons.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.registry.MockRegistry;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.stream.DecidedOffsets;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.solver.Job;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TestBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The daemon in this process, on a real broker. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DaemonIT {
  private final KafkaSettings kafka = TestBroker.newTopics(2);
  private final String events = kafka.topics().events();

  @TempDir Path directory;

  @Test
  void plansForAFleetWhoseEventsComeOnAnyPartitionAndResumesAfterARestart() {
    try (Daemon daemon = ready(settings())) {
      send(0, healthyFleet("f", "'execution':'ASSUMED'"));
      until(() -> Committed.journal(kafka).size() == 6);
      send(1, List.of("garbage", overload("f")));
      until(() -> Committed.plans(kafka).size() == 1);

      assertThat(servers(daemon)).containsExactly("s1", "s2", "s2");
      assertThat(daemon.bean(FleetDirectory.class).holder("f"))
          .isEqualTo(new FleetDirectory.Holder.Here());
      assertThat(Committed.records(kafka, kafka.topics().rejected())).hasSize(1);
    }
    assertThat(DecidedOffsets.read(kafka).values())
        .anyMatch(end -> end > Committed.plans(kafka).get(0).journalOffset());

    try (Daemon daemon = ready(settings())) {
      assertThat(servers(daemon)).containsExactly("s1", "s2", "s2");
      send(0, List.of(load("f", "a", 1), load("f", "c", 9)));
      until(() -> Committed.plans(kafka).size() == 2);

      assertThat(servers(daemon)).containsExactly("s1", "s1", "s2");
      send(0, List.of(event("f", "FleetRemoved", "")));
      until(() -> daemon.bean(LocalFleets.class).readAll(Fleet::id).isEmpty());
    }

    try (Daemon daemon = ready(settings())) {
      assertThat(daemon.bean(LocalFleets.class).read("f", Fleet::id)).isEmpty();
      send(0, healthyFleet("f", "'execution':'ASSUMED'"));
      send(0, List.of(overload("f")));
      until(() -> Committed.plans(kafka).size() == 3);
      assertThat(Committed.plans(kafka)).extracting(Plan::id).doesNotHaveDuplicates();
    }
  }

  @Test
  void publishesNoPlanAgainWhenTheJournalIsReadAnew() {
    try (Daemon daemon = ready(settings())) {
      send(0, healthyFleet("f", "'execution':'ASSUMED'"));
      send(0, List.of(overload("f")));
      until(() -> Committed.plans(kafka).size() == 1);
    }
    try (Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      Map<TopicPartition, OffsetAndMetadata> start =
          Map.of(
              new TopicPartition(kafka.topics().journal(), 0), new OffsetAndMetadata(0),
              new TopicPartition(kafka.topics().journal(), 1), new OffsetAndMetadata(0));
      Cluster.await(
          cluster.admin().alterConsumerGroupOffsets(kafka.topics().applicationId(), start).all());
    }
    try (Daemon daemon = ready(settings())) {
      send(0, List.of(event("f", "JobRemoved", "'job':'c'")));
      until(() -> servers(daemon).size() == 2);

      assertThat(Committed.plans(kafka)).hasSize(1);
    }
  }

  @Test
  void timersWaitForAnOpenTransactionInTheInputAndIgnoreItOnceAborted() throws Exception {
    try (KafkaProducer<byte[], byte[]> producer =
            RawProducer.open(kafka.with("transactional.id", events));
        Daemon daemon = ready(settings())) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(record(1, event("aborted", "Tick", "").getBytes(UTF_8))).get();
      send(0, healthyFleet("f", "'planTimeout':'100ms'"));
      send(0, List.of(overload("f")));
      until(() -> !Committed.plans(kafka).isEmpty());
      await().during(Duration.ofSeconds(2)).atMost(ChildProcess.PATIENCE).until(() -> !expired());

      producer.abortTransaction();
      until(this::expired);
      assertThat(Committed.journal(kafka)).allMatch(entry -> entry.event().fleet().equals("f"));
    }
  }

  @Test
  void waitsOutARegistryOutageInOrderWhileOtherPartitionsGoOn() throws Exception {
    try (MockRegistry mock = new MockRegistry()) {
      SchemaRegistry producers = new SchemaRegistry(mock.url(), null, null);
      int id = producers.id(events + "-value", Schemas.EVENT.versions().get(0));
      DaemonSettings settings =
          settings().withFormats(Encoding.CONFLUENT, new SchemaRegistry(mock.url(), null, null));
      try (Daemon daemon = ready(settings)) {
        mock.failWith(503);
        send(0, healthyFleet("f", "'execution':'ASSUMED'"));
        RawProducer.send(kafka, List.of(record(0, confluent(id, overload("f")))));
        send(0, List.of(event("f", "Tick", "")));
        send(1, healthyFleet("g", "'execution':'ASSUMED'"));
        send(1, List.of(overload("g")));
        until(() -> Committed.records(kafka, kafka.topics().plans()).size() == 1);
        until(() -> journalOf("f").size() == 6);

        mock.failWith(0);
        until(() -> journalOf("f").size() == 8);
        until(() -> Committed.records(kafka, kafka.topics().plans()).size() == 2);
      }
      assertThat(journalOf("f").subList(6, 8))
          .extracting(entry -> entry.event().change().type().wireName())
          .containsExactly("LoadChanged", "Tick");
      assertThat(Committed.records(kafka, kafka.topics().rejected())).isEmpty();
      assertThat(Committed.records(kafka, kafka.topics().plans()))
          .allMatch(plan -> plan.value()[0] == 0)
          .allMatch(plan -> new OutputDecoder(producers).plan(plan.value()).isPresent());
    }
  }

  @Test
  void aSchemaIdThatTheRegistryForbidsBlocksNothingWhileTheCredentialsWork() throws Exception {
    try (MockRegistry mock = new MockRegistry()) {
      mock.forbidUnknownIds();
      int id =
          new SchemaRegistry(mock.url(), null, null)
              .id(events + "-value", Schemas.EVENT.versions().get(0));
      SchemaRegistry registry = new SchemaRegistry(mock.url(), null, null);
      try (Daemon daemon = ready(settings().withFormats(Encoding.AVRO, registry))) {
        mock.failWith(403);
        send(0, healthyFleet("f", "'execution':'ASSUMED'"));
        RawProducer.send(
            kafka,
            List.of(
                record(0, confluent(999, load("f", "c", 9))),
                record(0, confluent(id, overload("f")))));
        DaemonReadiness readiness = daemon.bean(DaemonReadiness.class);
        until(() -> readiness.waitingFor().toString().contains("check the credentials"));
        assertThat(Committed.records(kafka, kafka.topics().rejected())).isEmpty();

        mock.failWith(0);
        until(() -> Committed.plans(kafka).size() == 1 && readiness.waitingFor().isEmpty());
      }
      assertThat(Committed.records(kafka, kafka.topics().rejected()))
          .singleElement()
          .satisfies(
              record ->
                  assertThat(record.headers().lastHeader("reason").value())
                      .asString()
                      .contains("403"));
    }
  }

  @Test
  void stopsWhenTheJournalGainsPartitionsAndWillNotStartOnIt() {
    try (Daemon daemon = ready(settings());
        Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      Map<String, NewPartitions> more =
          Map.of(kafka.topics().journal(), NewPartitions.increaseTo(3));
      Cluster.await(cluster.admin().createPartitions(more).all());

      assertThatThrownBy(daemon::awaitStop).hasMessageContaining("has 3 partitions");
    }
    assertThatThrownBy(() -> Daemon.start(settings()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("built on 2");
  }

  @Test
  void theEarlierOfTwoInstancesWithOneIdEndsAndSaysWhy() {
    StreamSettings twin = new StreamSettings("twin", 1, 0, 2, Duration.ofMinutes(5));
    try (Daemon first = ready(settings().withStream(twin));
        Daemon second =
            ready(DaemonSettings.of(kafka, directory.resolve("second")).withStream(twin))) {
      assertThatThrownBy(first::awaitStop).hasMessageContaining("--instance-id");
    }
  }

  @Test
  void aMistakeInTheConnectionFileIsRefusedBeforeAnythingStarts() throws IOException {
    Path file = Files.writeString(directory.resolve("web.yaml"), "fleet: web\nfeedz: []\n");
    Path data = directory.resolve("data");

    Commands.Result result =
        Commands.run(
            kafka,
            "run",
            "--port",
            "0",
            "--data-dir",
            data.toString(),
            "--connect",
            file.toString());

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains("web.yaml", "feedz", "feeds");
    assertThat(data).doesNotExist();
  }

  @Test
  void aTakenPortIsOneLine() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = String.valueOf(taken.getLocalPort());
      Commands.Result result =
          Commands.run(kafka, "run", "--port", port, "--data-dir", directory.toString());

      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).hasLineCount(1).contains(port, "--port");
    }
  }

  private DaemonSettings settings() {
    return DaemonSettings.of(kafka, directory.resolve("data"));
  }

  private void send(int partition, List<String> values) {
    RawProducer.send(
        kafka, values.stream().map(value -> record(partition, value.getBytes(UTF_8))).toList());
  }

  private ProducerRecord<byte[], byte[]> record(int partition, byte[] value) {
    return new ProducerRecord<>(events, partition, null, value);
  }

  /** Swaps the ten bytes that start the single-object encoding for Confluent's five. */
  private static byte[] confluent(int id, String json) {
    byte[] avro = EventCodec.encode(new EventCodec(null).decode(json.getBytes(UTF_8))).get(0);
    ByteBuffer framed = ByteBuffer.allocate(avro.length - 5).put((byte) 0).putInt(id);
    return framed.put(avro, 10, avro.length - 10).array();
  }

  private static List<String> servers(Daemon daemon) {
    return daemon.bean(LocalFleets.class).read("f", Fleet::snapshot).orElseThrow().jobs().stream()
        .map(Job::server)
        .toList();
  }

  private List<JournalEntry> journalOf(String fleet) {
    return Committed.journal(kafka).stream()
        .filter(entry -> entry.event().fleet().equals(fleet))
        .toList();
  }

  private boolean expired() {
    return Committed.notices(kafka).stream()
        .anyMatch(notice -> notice.type() == NoticeType.PLAN_EXPIRED);
  }
}
