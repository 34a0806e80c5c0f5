package dev.minmove.bench.stream;

import static dev.minmove.kafka.client.Cluster.await;

import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.daemon.StreamProperties;
import dev.minmove.kafka.daemon.StreamSettings;
import dev.minmove.kafka.stream.DecidedOffsets;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.kafka.topic.TopicSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;

/** One embedded broker, on which daemons and bare topologies run under prefixes of their own. */
public final class Stand implements AutoCloseable {
  private static final int PARTITIONS = StreamSettings.DEFAULT.partitions();

  /** A daemon or a bare topology that is running. */
  record Subject(KafkaSettings kafka, LongSupplier waitingEntries, Runnable stop)
      implements AutoCloseable {
    @Override
    public void close() {
      stop.run();
    }
  }

  private final Path directory = Files.createTempDirectory("minmove-benchmark");
  private final EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0);
  private final Admin admin = Admin.create(settings("admin").adminConfig());
  private int subjects;

  public Stand() throws IOException {}

  KafkaSettings newTopics() {
    KafkaSettings kafka = settings("bench" + subjects++);
    TopicSetup.ensure(kafka, PARTITIONS);
    return kafka;
  }

  Path directoryOf(KafkaSettings kafka) {
    return directory.resolve(kafka.topics().prefix());
  }

  Subject daemon() {
    KafkaSettings kafka = newTopics();
    Daemon daemon = Daemon.start(DaemonSettings.of(kafka, directoryOf(kafka)));
    daemon.awaitReady();
    return new Subject(kafka, daemon.bean(LocalFleets.class)::waitingEntries, daemon::close);
  }

  /** With the daemon's own Streams settings. */
  Subject bare() throws InterruptedException {
    KafkaSettings kafka = newTopics();
    Properties properties = StreamProperties.defaults();
    properties.putAll(kafka.streamsConfig());
    properties.put("application.id", kafka.topics().applicationId());
    properties.put("state.dir", directoryOf(kafka).toString());
    KafkaStreams streams = new KafkaStreams(BareTopology.build(kafka.topics()), properties);
    streams.start();
    while (streams.state() != KafkaStreams.State.RUNNING) {
      Thread.sleep(50);
    }
    return new Subject(kafka, () -> 0, streams::close);
  }

  /** Waits until all that is in the input has passed both hops and been committed. */
  void awaitIdle(Subject subject) throws InterruptedException {
    KafkaSettings kafka = subject.kafka();
    awaitCommitted(kafka, kafka.topics().events());
    awaitCommitted(kafka, kafka.topics().journal());
    while (subject.waitingEntries().getAsLong() > 0) {
      Thread.sleep(5);
    }
  }

  long bytesOnDisk(String topic) {
    return await(admin.describeLogDirs(List.of(0)).allDescriptions()).get(0).values().stream()
        .flatMap(logs -> logs.replicaInfos().entrySet().stream())
        .filter(replica -> replica.getKey().topic().equals(topic))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }

  /** Guards against a figure that is good only because events were turned away. */
  static void requireNoRejects(KafkaSettings kafka) {
    try (TopicReader rejected = TopicReader.open(kafka, kafka.topics().rejected())) {
      if (rejected.next() != null) {
        throw new IllegalStateException("events were rejected");
      }
    }
  }

  @Override
  public void close() throws IOException {
    admin.close();
    broker.close();
    Utils.delete(directory.toFile());
  }

  /** MINMOVE_KAFKA_ variables apply to every subject, so that other settings can be tried. */
  private KafkaSettings settings(String prefix) {
    return new KafkaSettings(
        broker.bootstrapServers(),
        new Topics(prefix),
        KafkaSettings.readProperties(null, System.getenv()));
  }

  private void awaitCommitted(KafkaSettings kafka, String topic) throws InterruptedException {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    for (int partition = 0; partition < PARTITIONS; partition++) {
      latest.put(new TopicPartition(topic, partition), OffsetSpec.latest());
    }
    Map<TopicPartition, Long> left = new HashMap<>();
    // The last offset may be a transaction's marker.
    await(admin.listOffsets(latest).all()).forEach((key, end) -> left.put(key, end.offset() - 1));
    while (true) {
      Map<TopicPartition, Long> committed = DecidedOffsets.committed(admin, kafka.topics());
      left.entrySet().removeIf(end -> committed.getOrDefault(end.getKey(), 0L) >= end.getValue());
      if (left.isEmpty()) {
        return;
      }
      Thread.sleep(25);
    }
  }
}
