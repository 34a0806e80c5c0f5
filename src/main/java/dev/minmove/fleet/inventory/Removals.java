package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.Removal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The servers, jobs and groups that were lately removed, so that an older event does not bring them
 * back.
 */
public final class Removals {
  private static final long MEMORY_MILLIS = Duration.ofDays(1).toMillis();
  private static final int MOST = 100_000;

  private record Subject(String kind, String id) {}

  private final FleetContext context;
  private final Slots<Removal> slots = new Slots<>();
  private final Map<Subject, Removal> bySubject = new HashMap<>();
  private final NavigableMap<Long, Removal> bySequence = new TreeMap<>();

  Removals(FleetContext context) {
    this.context = context;
  }

  /** Returns when something of a kind was seen to be gone, or {@link FleetClock#NONE}. */
  public long timeOf(String kind, String id) {
    Removal removal = bySubject.isEmpty() ? null : bySubject.get(new Subject(kind, id));
    return removal == null || removal.observedAt() > context.clock().wallMillis()
        ? FleetClock.NONE
        : removal.observedAt();
  }

  public void add(String kind, String id, long observedAt) {
    if (context.isEngineOne() || observedAt <= timeOf(kind, id)) {
      return;
    }
    forget(kind, id);
    long sequence = bySequence.isEmpty() ? 0 : bySequence.lastKey() + 1;
    insert(new Removal(slots.free(), sequence, kind, id, observedAt, context.now()));
    forgetOld();
  }

  private void insert(Removal removal) {
    slots.put(removal.slot(), removal);
    bySubject.put(new Subject(removal.kind(), removal.id()), removal);
    bySequence.put(removal.sequence(), removal);
    context.changes().mark(Kind.REMOVAL, removal.slot());
  }

  public void forget(String kind, String id) {
    Removal removal = bySubject.remove(new Subject(kind, id));
    if (removal != null) {
      slots.remove(removal.slot());
      bySequence.remove(removal.sequence());
      context.changes().mark(Kind.REMOVAL, removal.slot());
    }
  }

  /** Forgets the removals that are too old, or too many. */
  public void forgetOld() {
    while (!bySequence.isEmpty()) {
      Removal oldest = bySequence.firstEntry().getValue();
      if (slots.size() <= MOST && oldest.storedAt() + MEMORY_MILLIS > context.now()) {
        return;
      }
      forget(oldest.kind(), oldest.id());
    }
  }

  public @Nullable StateRecord save(int slot) {
    return slots.find(slot);
  }

  void restore(List<Removal> saved) {
    saved.forEach(this::insert);
  }
}
