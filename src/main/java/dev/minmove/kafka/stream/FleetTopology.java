package dev.minmove.kafka.stream;

import dev.minmove.kafka.client.Topics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** Wires events, intake, journal and decide together. */
public final class FleetTopology {
  /** The store of the fleets' state, partitioned like the journal. */
  public static final String FLEETS_STORE = "fleets";

  static final String WAITING_STORE = "waiting";

  /** Compaction leaves the open segment alone, and a restore reads all of it. */
  private static final Map<String, String> CHANGELOG_CONFIG =
      Map.of("segment.bytes", String.valueOf(32 << 20), "delete.retention.ms", "86400000");

  private final StreamSetup setup;
  private final LocalFleets fleets;
  private final ThreadLocal<SearchScheduler> turns;

  public FleetTopology(StreamSetup setup, LocalFleets fleets) {
    this.setup = setup;
    this.fleets = fleets;
    this.turns = ThreadLocal.withInitial(() -> new SearchScheduler(setup.nanoTime()));
  }

  public static String changelog(Topics topics, String store) {
    return topics.applicationId() + "-" + store + "-changelog";
  }

  /** Returns the journal partition of a fleet: the choice of Kafka's Java producer. */
  public static int partitionOf(byte[] fleet, int partitions) {
    return Utils.toPositive(Utils.murmur2(fleet)) % partitions;
  }

  public Topology build() {
    Topics topics = setup.topics();
    Topology topology = new Topology();
    addSource(topology, topics.events());
    topology.addProcessor(
        Intake.NAME,
        () -> new TaskProcessor(context -> new Intake(setup, context)),
        topics.events());
    addSinks(topology, Intake.NAME);

    addSource(topology, topics.journal());
    topology.addProcessor(
        Decide.NAME,
        () -> new TaskProcessor(context -> new Decide(setup, context, fleets, turns.get())),
        topics.journal());
    topology.addStateStore(store(FLEETS_STORE), Decide.NAME);
    topology.addStateStore(store(WAITING_STORE), Decide.NAME);
    topology.addStateStore(CommitHook.builder(), Decide.NAME);
    addSinks(topology, Decide.NAME);
    return topology;
  }

  /** Returns the clients that the topology must run with. */
  public KafkaClientSupplier clients() {
    return new StreamClients(setup, () -> turns.get().committed());
  }

  /** A record's timestamp is the producer's word: one that cannot be true counts as now. */
  private void addSource(Topology topology, String topic) {
    topology.addSource(
        AutoOffsetReset.earliest(),
        topic,
        (record, partitionTime) -> {
          long now = setup.clock().millis();
          return record.timestamp() <= 0 ? now : Math.min(now, record.timestamp());
        },
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        topic);
  }

  private void addSinks(Topology topology, String processor) {
    // The count from start-up: partitions added later must not split a fleet in two.
    StreamPartitioner<byte[], byte[]> byFleet =
        (topic, key, value, count) ->
            Optional.of(Set.of(partitionOf(key, setup.journalPartitions())));
    for (Outbox.Sink sink : Outbox.Sink.values()) {
      topology.addSink(
          sink.nodeName(processor),
          sink.topic(setup.topics()),
          new ByteArraySerializer(),
          new ByteArraySerializer(),
          sink == Outbox.Sink.JOURNAL ? byFleet : null,
          processor);
    }
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        .withLoggingEnabled(CHANGELOG_CONFIG);
  }
}
