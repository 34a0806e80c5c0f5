package dev.minmove.kafka.checkpoint;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.CheckpointCodec;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;

/** The real writer with its store in memory, and packing done when the test says so. */
public final class CheckpointRig {
  /** A fleet as its task would hold it. */
  private record HeldSource(Fleet fleet, Set<String> backlog) implements CheckpointSource {
    @Override
    public String id() {
      return fleet.id();
    }

    @Override
    public FleetSummary summary() {
      return fleet.summary();
    }

    @Override
    public boolean isRemoved() {
      return fleet.isRemoved();
    }

    @Override
    public List<StateRecord> records() {
      return fleet.records();
    }

    @Override
    public boolean inBacklog() {
      return backlog.contains(id());
    }
  }

  private final KeyValueStore<Bytes, byte[]> store = new InMemoryKeyValueStore("waiting");
  private final Queue<Runnable> toPack = new ArrayDeque<>();
  private final List<List<byte[]>> sent = new ArrayList<>();
  private final Set<String> backlog = new HashSet<>();
  private final InstantSource clock;
  private CheckpointSettings settings;
  private CheckpointWriter writer;

  public CheckpointRig(
      CheckpointSettings settings, InstantSource clock, Collection<Fleet> restored) {
    this.settings = settings;
    this.clock = clock;
    restart(restored);
  }

  /** Starts again with other settings. */
  public void restart(CheckpointSettings other, Collection<Fleet> restored) {
    settings = other;
    restart(restored);
  }

  /** Drops the writer with whatever it had begun, as an abort does, and keeps the store. */
  void restart(Collection<Fleet> restored) {
    toPack.clear();
    writer =
        new CheckpointWriter(
            settings,
            clock,
            0,
            store,
            (fleet, values) -> sent.add(values),
            restored.stream().map(fleet -> new HeldSource(fleet, backlog)).toList(),
            toPack::add);
  }

  public void applied(Fleet fleet, JournalEntry entry, long offset, Decision published) {
    for (Notice notice : published.notices()) {
      if (notice.type() == NoticeType.BACKLOG_STARTED) {
        backlog.add(fleet.id());
      } else if (notice.type() == NoticeType.BACKLOG_ENDED) {
        backlog.remove(fleet.id());
      }
    }
    writer.applied(new HeldSource(fleet, backlog), offset, entry.arrival(), published);
  }

  public boolean wantsTick(String fleet) {
    return writer.wantsTick(fleet, clock.instant());
  }

  /** Begins the checkpoints that are due, and finishes none. */
  public void begin() {
    writer.poll();
  }

  /** Returns the values of each checkpoint that is due or begun. */
  public List<List<byte[]>> finish() {
    writer.poll();
    while (!toPack.isEmpty()) {
      toPack.remove().run();
      writer.poll();
    }
    List<List<byte[]>> all = List.copyOf(sent);
    sent.clear();
    return all;
  }

  /** Like {@link #finish}, as a reader gets them. */
  public List<Checkpoint> checkpoints() {
    return finish().stream()
        .map(values -> Checkpoint.join(values.stream().map(CheckpointCodec::decode).toList()))
        .toList();
  }

  /** Returns the store, as its changelog would hold it. */
  public List<KeyValue<Bytes, byte[]>> stored() {
    List<KeyValue<Bytes, byte[]>> all = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> records = store.all()) {
      records.forEachRemaining(all::add);
    }
    return all;
  }
}
