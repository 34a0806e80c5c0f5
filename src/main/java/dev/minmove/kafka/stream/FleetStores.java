package dev.minmove.kafka.stream;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.InputException;
import dev.minmove.format.state.StateCodec;
import dev.minmove.kafka.checkpoint.CheckpointWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Takes the fleets of one task out of its stores, and puts their changes back. */
final class FleetStores {
  private final KeyValueStore<Bytes, byte[]> state;
  private final KeyValueStore<Bytes, byte[]> waiting;
  private final StateCodec codec = new StateCodec();

  FleetStores(ProcessingContext context) {
    this.state = context.getStateStore(FleetTopology.FLEETS_STORE);
    this.waiting = context.getStateStore(FleetTopology.WAITING_STORE);
  }

  HeldFleet create(String id) {
    return hold(new Fleet(id));
  }

  /** Returns the stored fleets by id, in a map that other threads may read. */
  Map<String, HeldFleet> load() {
    Map<String, HeldFleet> fleets = new ConcurrentHashMap<>();
    try (KeyValueIterator<Bytes, byte[]> all = state.all()) {
      while (all.hasNext()) {
        HeldFleet held = hold(restoreNext(all));
        held.commit = CompletableFuture.completedFuture(true);
        fleets.put(held.id, held);
      }
    }
    try (KeyValueIterator<Bytes, byte[]> all = waiting.all()) {
      all.forEachRemaining(stored -> restoreProgress(stored, fleets));
    }
    return fleets;
  }

  void saveChanges(HeldFleet held) {
    for (StateChange change : held.locked(Fleet::takeChanges)) {
      StateRecord record = change.value();
      state.put(
          Bytes.wrap(StateCodec.key(held.id, change.key())),
          record == null ? null : codec.encode(record));
    }
  }

  /** The store of all that is kept about a fleet and is not its state. */
  KeyValueStore<Bytes, byte[]> progress() {
    return waiting;
  }

  void saveCatchUp(HeldFleet held) {
    CatchUp catchUp = held.catchUp;
    waiting.put(CatchUp.key(held.id), catchUp == null ? null : catchUp.toBytes());
  }

  private HeldFleet hold(Fleet fleet) {
    return new HeldFleet(fleet, new WaitingEntries(waiting, fleet.id()));
  }

  /** The keys of one fleet are next to each other. */
  private Fleet restoreNext(KeyValueIterator<Bytes, byte[]> all) {
    String id = StateCodec.fleetOf(all.peekNextKey().get());
    List<StateRecord> records = new ArrayList<>();
    while (all.hasNext() && StateCodec.fleetOf(all.peekNextKey().get()).equals(id)) {
      records.add(codec.decode(all.next().value));
    }
    return Fleet.restore(id, records);
  }

  private void restoreProgress(KeyValue<Bytes, byte[]> stored, Map<String, HeldFleet> fleets) {
    byte[] key = stored.key.get();
    switch (key[0]) {
      case WaitingEntries.KIND ->
          fleets
              .computeIfAbsent(WaitingEntries.fleetOf(key), this::create)
              .waiting
              .restore(key, stored.value);
      case CatchUp.KIND ->
          fleets.computeIfAbsent(CatchUp.fleetOf(key), this::create).catchUp =
              CatchUp.fromBytes(stored.value);
      case CheckpointWriter.KIND -> {}
      default ->
          throw new InputException(
              "the stored state has records of kind " + key[0] + "; a later minmove wrote it");
    }
  }
}
