package dev.minmove.faults;

import static dev.minmove.testing.Daemons.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.broker.BrokerNode;
import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonReadiness;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.daemon.log.Logs;
import dev.minmove.kafka.topic.TopicSetup;
import dev.minmove.testing.BrokerFiles;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.RawProducer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A daemon that cannot go on says why, in its log and its readiness reply. Each takes some twenty
 * seconds to be sure, so all are started at once.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StallIT {
  private static final String TRANSACTION_REPLICAS = "transaction.state.log.replication.factor";
  private static final String OFFSET_REPLICAS = "offsets.topic.replication.factor";

  private static final Deque<AutoCloseable> STARTED = new ArrayDeque<>();
  private static final StringWriter LOG = new StringWriter();

  private static Daemon behindHangingTransaction;
  private static Daemon withoutTransactions;
  private static Daemon onKafkasDefaults;

  @BeforeAll
  static void startDaemons(@TempDir Path directory) throws IOException {
    Path hanging = directory.resolve("hanging");
    leaveHangingTransaction(hanging.resolve("broker"));
    Logs.start(new PrintWriter(LOG), Logs.LineFormat.TEXT, Logs.Detail.ERROR, List.of());
    STARTED.push(Logs::stop);
    behindHangingTransaction = start(hanging, Map.of());
    FaultEvents.send(
        behindHangingTransaction.settings().kafka(), FaultEvents.overloadedFleet("web"));
    withoutTransactions = start(directory.resolve("one"), Map.of(TRANSACTION_REPLICAS, "3"));
    onKafkasDefaults =
        start(directory.resolve("both"), Map.of(TRANSACTION_REPLICAS, "3", OFFSET_REPLICAS, "3"));
  }

  @AfterAll
  static void stopEverything() throws Exception {
    while (!STARTED.isEmpty()) {
      STARTED.pop().close();
    }
  }

  @Test
  void namesTheSettingThatAsksForMoreBrokersThanThereAre() throws Exception {
    String cause = TRANSACTION_REPLICAS + " is 3, but only 1 broker is up";

    assertThat(awaitSaying(withoutTransactions, cause).statusCode()).isEqualTo(503);
    assertThat(awaitSaying(onKafkasDefaults, cause).body()).contains(OFFSET_REPLICAS + " is 3");
  }

  @Test
  void namesAHangingTransactionAndGoesOnAfterTheRemedy() throws Exception {
    KafkaSettings kafka = behindHangingTransaction.settings().kafka();
    DaemonReadiness readiness = behindHangingTransaction.bean(DaemonReadiness.class);

    assertThat(awaitSaying(behindHangingTransaction, "has left a hanging transaction").body())
        .contains(
            "minmove.journal-0", "abort --topic minmove.journal --partition 0 --start-offset 0");
    assertThat(readiness.oldestWaitingEvent()).isGreaterThan(Duration.ofSeconds(10));
    assertThat(Committed.plans(kafka)).isEmpty();

    abortAsKafkasToolDoes(kafka, new TopicPartition(kafka.topics().journal(), 0));

    until(() -> Committed.plans(kafka).size() == 1);
    until(() -> readiness.waitingFor().isEmpty() && readiness.oldestWaitingEvent().isZero());
    assertThat(probe(behindHangingTransaction).body()).doesNotContain("waitingFor");
  }

  private static HttpResponse<String> awaitSaying(Daemon daemon, String words) throws Exception {
    until(() -> probe(daemon).body().contains(words) && LOG.toString().contains(words));
    return probe(daemon);
  }

  private static HttpResponse<String> probe(Daemon daemon) throws Exception {
    URI address = URI.create(daemon.settings().http().url() + "/health/readiness");
    return DaemonProcess.HTTP.send(
        HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofString());
  }

  private static Daemon start(Path directory, Map<String, String> brokerSettings) {
    EmbeddedBroker broker =
        EmbeddedBroker.start(BrokerNode.single(directory.resolve("broker"), 0), brokerSettings);
    STARTED.push(broker);
    KafkaSettings kafka = KafkaSettings.of(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
    // Only so that a stream that is stuck notices sooner that it is to stop.
    KafkaSettings impatient =
        kafka.with("max.block.ms", "3000").with("main.consumer.default.api.timeout.ms", "3000");
    Daemon daemon = Daemon.start(DaemonSettings.of(impatient, directory.resolve("data")));
    STARTED.push(daemon);
    return daemon;
  }

  private static void leaveHangingTransaction(Path directory) throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
      TopicSetup.ensure(kafka, 1);
      RawProducer.transact(kafka, "lost", "stray", true, kafka.topics().journal());
      assertThat(Committed.records(kafka, kafka.topics().journal())).hasSize(1);
    }
    BrokerFiles.loseLastMarker(directory, "minmove.journal-0");
    BrokerFiles.loseCoordinatorLog(directory);
  }

  private static void abortAsKafkasToolDoes(KafkaSettings kafka, TopicPartition partition) {
    try (Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      ProducerState open =
          Cluster.await(
                  cluster.admin().describeProducers(List.of(partition)).partitionResult(partition))
              .activeProducers()
              .stream()
              .filter(producer -> producer.currentTransactionStartOffset().orElse(-1) == 0)
              .findFirst()
              .orElseThrow();
      AbortTransactionSpec abort =
          new AbortTransactionSpec(
              partition,
              open.producerId(),
              (short) open.producerEpoch(),
              Math.max(0, open.coordinatorEpoch().orElse(0)));
      Cluster.await(cluster.admin().abortTransaction(abort).all());
    }
  }
}
