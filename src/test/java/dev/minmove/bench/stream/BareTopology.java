package dev.minmove.bench.stream;

import dev.minmove.kafka.client.Topics;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * The least that has the daemon's shape: two hops, and one store put for each record. It parses
 * nothing. A record with a header stands for an overload: it is passed on and committed at once.
 */
final class BareTopology {
  private static final int KEYS = 1_000;

  private BareTopology() {}

  static Topology build(Topics topics) {
    Serde<byte[]> bytes = Serdes.ByteArray();
    return new Topology()
        .addSource("events", bytes.deserializer(), bytes.deserializer(), topics.events())
        .addSink("to-journal", topics.journal(), bytes.serializer(), bytes.serializer(), "events")
        .addSource("journal", bytes.deserializer(), bytes.deserializer(), topics.journal())
        .addProcessor("put", Put::new, "journal")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore("store"), Serdes.Integer(), bytes),
            "put")
        .addSink("to-plans", topics.plans(), bytes.serializer(), bytes.serializer(), "put");
  }

  private static final class Put extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private KeyValueStore<Integer, byte[]> store;
    private int count;

    @Override
    public void process(Record<byte[], byte[]> record) {
      if (store == null) {
        store = context().getStateStore("store");
      }
      store.put(count++ % KEYS, record.value());
      if (record.headers().iterator().hasNext()) {
        context().forward(record);
        context().commit();
      }
    }
  }
}
