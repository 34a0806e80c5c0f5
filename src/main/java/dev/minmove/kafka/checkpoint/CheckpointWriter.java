package dev.minmove.kafka.checkpoint;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.CheckpointCodec;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.format.checkpoint.JournalStretch;
import dev.minmove.format.checkpoint.PackedState;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.KafkaThread;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Writes the checkpoints of one task's fleets. It lives as long as the task's memory does.
 *
 * <p>The stream thread only copies a fleet's state. Another thread packs it, and a later poll sends
 * all the parts and stores the fleet's new mark, in one transaction. So a checkpoint is committed
 * whole and once, and never before the entries that it includes: an abort discards this writer with
 * whatever it had begun, and the mark of the last commit makes the checkpoint due again.
 */
public final class CheckpointWriter {
  /** The first byte of a {@link CheckpointMark}'s key in the store of waiting entries. */
  public static final byte KIND = 9;

  /** A poll copies no further fleet once so many records wait to be packed. */
  private static final int MAX_RECORDS_IN_FLIGHT = 50_000;

  private static final Executor PACKER =
      Executors.newSingleThreadExecutor(work -> KafkaThread.daemon("minmove-checkpoints", work));

  private static final class Tracked {
    final CheckpointSource source;
    CheckpointMark mark;
    Instant lastEntry;

    /** While a checkpoint is being packed: the stretch that has followed it. */
    @Nullable JournalStretch next;

    Tracked(CheckpointSource source, CheckpointMark mark, Instant lastEntry) {
      this.source = source;
      this.mark = mark;
      this.lastEntry = lastEntry;
    }
  }

  private record Packing(Tracked fleet, int records, CompletableFuture<List<byte[]>> values) {}

  private final CheckpointSettings settings;
  private final InstantSource clock;
  private final int partition;
  private final KeyValueStore<Bytes, byte[]> store;
  private final BiConsumer<String, List<byte[]>> topic;
  private final Executor packer;
  private final Map<String, Tracked> fleets = new LinkedHashMap<>();
  private final List<Tracked> unmarked = new ArrayList<>();
  private final Queue<Packing> packing = new ArrayDeque<>();
  private int recordsInFlight;

  /**
   * Takes up the restored fleets, and writes nothing yet. One that is older than checkpoints is
   * copied at once, so that its first shows the state exactly as this version took it over.
   *
   * @param topic sends the values of one fleet's checkpoint
   */
  public CheckpointWriter(
      CheckpointSettings settings,
      InstantSource clock,
      int partition,
      KeyValueStore<Bytes, byte[]> store,
      BiConsumer<String, List<byte[]>> topic,
      Collection<? extends CheckpointSource> restored) {
    this(settings, clock, partition, store, topic, restored, PACKER);
  }

  CheckpointWriter(
      CheckpointSettings settings,
      InstantSource clock,
      int partition,
      KeyValueStore<Bytes, byte[]> store,
      BiConsumer<String, List<byte[]>> topic,
      Collection<? extends CheckpointSource> restored,
      Executor packer) {
    this.packer = packer;
    this.settings = settings;
    this.clock = clock;
    this.partition = partition;
    this.store = store;
    this.topic = topic;
    for (CheckpointSource source : restored) {
      if (source.summary().journalOffset() >= 0) {
        restore(source);
      }
    }
  }

  private void restore(CheckpointSource source) {
    byte[] stored = store.get(CheckpointMark.key(source.id()));
    CheckpointMark mark =
        stored == null
            ? new CheckpointMark(null, source.isRemoved())
            : CheckpointMark.fromBytes(stored);
    Tracked fleet = new Tracked(source, mark, source.summary().clock());
    fleets.put(source.id(), fleet);
    if (stored == null) {
      unmarked.add(fleet);
    }
    if (settings.enabled() && mark.stretch() == null) {
      copy(fleet);
    }
  }

  /** Notes an entry that was applied, with all that was published for it. */
  public void applied(CheckpointSource source, long offset, Instant arrival, Decision published) {
    markTheUnmarked();
    Tracked fleet = fleets.get(source.id());
    if (fleet == null) {
      JournalStretch fromTheStart = JournalStretch.startingAfter(JournalStretch.NONE, now());
      fleet = new Tracked(source, new CheckpointMark(fromTheStart, false), arrival);
      fleets.put(source.id(), fleet);
    }
    fleet.lastEntry = arrival;
    fleet.next = fleet.next == null ? null : fleet.next.plus(offset, arrival, published);
    JournalStretch stretch = fleet.mark.stretch();
    CheckpointMark mark =
        new CheckpointMark(
            stretch == null ? null : stretch.plus(offset, arrival, published), source.isRemoved());
    if (!mark.equals(fleet.mark)) {
      save(fleet, mark);
    }
  }

  /** Sends the checkpoints that are packed, and begins those that are due. */
  public void poll() {
    markTheUnmarked();
    if (!settings.enabled()) {
      return;
    }
    while (!packing.isEmpty() && packing.element().values().isDone()) {
      send(packing.remove());
    }
    Instant now = now();
    for (Tracked fleet : fleets.values()) {
      if (recordsInFlight < MAX_RECORDS_IN_FLIGHT && isDue(fleet, now)) {
        copy(fleet);
      }
    }
  }

  /**
   * Returns whether a fleet has been quiet for so long that a retention would soon delete all of
   * its record. A tick is an entry like any other, and so leads to a new checkpoint.
   */
  public boolean wantsTick(String id, Instant time) {
    Tracked fleet = fleets.get(id);
    Duration quiet = settings.longestQuiet();
    return settings.enabled()
        && fleet != null
        && !fleet.mark.removed()
        && quiet != null
        && Duration.between(fleet.lastEntry, time).compareTo(quiet) >= 0;
  }

  /** A mark from the future, left by a clock that was wrong, must not put checkpoints off. */
  private boolean isDue(Tracked fleet, Instant now) {
    JournalStretch stretch = fleet.mark.stretch();
    return fleet.next == null
        && (stretch == null
            || (!stretch.isEmpty()
                && Duration.between(stretch.since(), now).abs().compareTo(settings.interval())
                    >= 0));
  }

  private void copy(Tracked fleet) {
    CheckpointSource source = fleet.source;
    CheckpointHeader header =
        new CheckpointHeader(
            source.id(),
            partition,
            source.summary().journalOffset(),
            now(),
            Fleet.ENGINE_VERSION,
            source.inBacklog(),
            fleet.mark.stretch());
    List<StateRecord> records = source.records();
    fleet.next = JournalStretch.startingAfter(header.journalOffset(), header.time());
    recordsInFlight += records.size();
    packing.add(
        new Packing(
            fleet,
            records.size(),
            CompletableFuture.supplyAsync(() -> values(header, records), packer)));
  }

  private static List<byte[]> values(CheckpointHeader header, List<StateRecord> records) {
    return new Checkpoint(header, PackedState.of(records))
        .split().stream().map(CheckpointCodec::encode).toList();
  }

  private void send(Packing packed) {
    Tracked fleet = packed.fleet();
    recordsInFlight -= packed.records();
    topic.accept(fleet.source.id(), packed.values().join());
    save(fleet, new CheckpointMark(fleet.next, fleet.mark.removed()));
    fleet.next = null;
  }

  /** An audit takes a partition that has any mark to have one for every fleet. */
  private void markTheUnmarked() {
    if (!unmarked.isEmpty()) {
      unmarked.forEach(fleet -> save(fleet, fleet.mark));
      unmarked.clear();
    }
  }

  private void save(Tracked fleet, CheckpointMark mark) {
    fleet.mark = mark;
    store.put(CheckpointMark.key(fleet.source.id()), mark.toBytes());
  }

  private Instant now() {
    return Instant.ofEpochMilli(clock.millis());
  }
}
