package dev.minmove.kafka.stream;

import dev.minmove.kafka.client.Topics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** Wires events, intake, journal and decide together. */
public final class FleetTopology {
  /** The store of the fleets' state, partitioned like the journal. */
  public static final String FLEETS_STORE = "fleets";

  public static final String WAITING_STORE = "waiting";

  private final StreamSetup setup;
  private final LocalFleets fleets;
  private final ThreadLocal<SearchScheduler> turns;
  private final ThreadLocal<CommitPacer.ThreadDelay> delay;
  private final Map<String, Integer> firstCounts = new ConcurrentHashMap<>();

  public FleetTopology(StreamSetup setup, LocalFleets fleets) {
    this.setup = setup;
    this.fleets = fleets;
    this.delay = ThreadLocal.withInitial(CommitPacer.ThreadDelay::new);
    firstCounts.put(setup.topics().journal(), setup.journalPartitions());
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
        () -> new TaskProcessor(context -> new Intake(setup, context), delay::get),
        topics.events());
    addSinks(topology, Intake.NAME);

    addSource(topology, topics.journal());
    topology.addProcessor(
        Decide.NAME,
        () ->
            new TaskProcessor(
                context -> new Decide(setup, context, fleets, turns.get()), delay::get),
        topics.journal());
    topology.addStateStore(store(FLEETS_STORE), Decide.NAME);
    topology.addStateStore(store(WAITING_STORE), Decide.NAME);
    topology.addStateStore(CommitHook.builder(), Decide.NAME);
    addSinks(topology, Decide.NAME);
    return topology;
  }

  /** Returns the clients that the topology must run with. */
  public KafkaClientSupplier clients(StreamGuards guards) {
    return new StreamClients(setup, guards, () -> turns.get().committed());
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
    for (Outbox.RecordSink sink : Outbox.RecordSink.values()) {
      if (sink != Outbox.RecordSink.CHECKPOINTS || setup.checkpoints().enabled()) {
        topology.addSink(
            sink.nodeName(processor),
            sink.topic(setup.topics()),
            new ByteArraySerializer(),
            new ByteArraySerializer(),
            sink == Outbox.RecordSink.REJECTED ? null : this::partitionByFleet,
            processor);
      }
    }
  }

  /** Partitions that are added later must split neither a fleet's journal nor one plan's parts. */
  private Optional<Set<Integer>> partitionByFleet(
      String topic, byte[] fleet, byte[] value, int count) {
    return Optional.of(
        Set.of(partitionOf(fleet, firstCounts.computeIfAbsent(topic, first -> count))));
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        .withLoggingEnabled(Map.of());
  }
}
