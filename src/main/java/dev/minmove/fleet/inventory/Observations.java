package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord.JobTimes;
import dev.minmove.fleet.state.StateRecord.StoredTimes;
import dev.minmove.solver.Resources;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the newest observation of each fact. Every field of a {@code ServerSet} or {@code JobSet}
 * is a fact, and so is each resource of a capacity. Of two with the same time, the later arrival
 * wins.
 */
public final class Observations {
  /** Where a {@code JobSet} saw the job. */
  public static final String PLACE = InventoryFields.SERVER.name();

  /** A planned move of the job was completed. */
  public static final String MOVED = "#moved";

  /** A move that may have stopped the job came to an end. */
  public static final String STOPPED = "#stopped";

  /** It was removed, before it was described again. */
  public static final String REMOVED = "#removed";

  /** A {@code ServerSet} or {@code JobSet} named it. */
  public static final String NAMED = "#named";

  /** The same by a clock that is ahead, whose {@code UnseenRemoved} will be ahead as well. */
  private static final String NAMED_AHEAD = "#namedAhead";

  /** A time beyond this is a mistake, which must not shield a job from removal for years. */
  public static final long MOST_AHEAD_MILLIS = Duration.ofDays(1).toMillis();

  private static final int MAX_SOURCES = 8;

  private final FleetContext context;
  private final Inventory inventory;
  private final PagedStore<JobTimes> store;

  // Neighbours in a feed nearly always have the same, and then share them.
  private FactTimes latestTimes = FactTimes.NONE;
  private List<String> latestSources = List.of();

  Observations(FleetContext context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
    store =
        new PagedStore<>(
            inventory.jobs(),
            Kind.JOB_TIMES,
            Kind.JOB_TIMES_AMENDMENT,
            job -> !job.times.isEmpty(),
            this::pack);
  }

  /**
   * Returns when a fact was observed. A time ahead of the fleet's clock, which has since been set
   * back, counts as none.
   */
  public long timeOf(ObservedEntry entry, String fact) {
    long time = entry.times.of(fact);
    return time > context.clock().wallMillis() ? FleetClock.NONE : time;
  }

  /** Notes an observation of a fact, unless there is a newer one. */
  public void note(ObservedEntry entry, String fact, long time) {
    if (!context.isEngineOne() && time > timeOf(entry, fact)) {
      setTimes(entry, entry.times.with(List.of(fact), time));
    }
  }

  /**
   * Returns an event without the fields of which there is a newer observation, and notes the
   * others.
   */
  public <C extends Change> C newest(
      ObservedEntry entry, C change, Class<C> type, Sighting sighting) {
    if (context.isEngineOne()) {
      return change;
    }
    FieldValues given = EventFields.flatten(new Event("", null, null, false, change));
    FieldValues kept = new FieldValues();
    List<String> fresh = new ArrayList<>();
    long time = sighting.time();
    boolean whole = true;
    for (int i = 0; i < given.size(); i++) {
      Object value = newest(entry, given.field(i), given.value(i), time, fresh);
      whole &= given.value(i).equals(value);
      kept.put(given.field(i), value);
    }
    claim(entry, NAMED, time, fresh);
    FactTimes times = entry.times.with(fresh, time);
    long ahead = sighting.claimed() - time;
    if (ahead > 0 && ahead <= MOST_AHEAD_MILLIS) {
      times = times.with(List.of(NAMED_AHEAD), Math.max(sighting.claimed(), times.of(NAMED_AHEAD)));
    }
    setTimes(entry, times);
    addSource(entry, sighting.source());
    return whole ? change : type.cast(EventFields.assemble(kept).change());
  }

  private @Nullable Object newest(
      ObservedEntry entry, Field<?> field, Object value, long time, List<String> fresh) {
    Field<String> key =
        entry instanceof JobEntry
            ? InventoryFields.JOB
            : entry instanceof ServerEntry ? InventoryFields.SERVER : InventoryFields.GROUP;
    if (EventFields.COMMON.contains(field)
        || field.equals(key)
        || field.equals(InventoryFields.LOAD)) {
      return value;
    }
    if (field.equals(InventoryFields.CAPACITY)) {
      Map<String, Long> amounts = ((Resources) value).toThousandths();
      amounts.keySet().removeIf(name -> !claim(entry, field.name() + "/" + name, time, fresh));
      return Resources.ofThousandths(amounts);
    }
    boolean movedSince = field.equals(InventoryFields.SERVER) && time < timeOf(entry, MOVED);
    return !movedSince && claim(entry, field.name(), time, fresh) ? value : null;
  }

  private boolean claim(ObservedEntry entry, String fact, long time, List<String> fresh) {
    return time >= timeOf(entry, fact) && fresh.add(fact);
  }

  private void setTimes(ObservedEntry entry, FactTimes times) {
    if (!times.equals(entry.times)) {
      entry.times = share(times);
      if (entry instanceof JobEntry job) {
        store.mark(job);
      } else {
        mark(entry);
      }
    }
  }

  FactTimes share(FactTimes times) {
    latestTimes = times.sharing(latestTimes);
    return latestTimes;
  }

  List<String> share(List<String> sources) {
    latestSources = sources.equals(latestSources) ? latestSources : List.copyOf(sources);
    return latestSources;
  }

  private void addSource(ObservedEntry entry, @Nullable String source) {
    if (source != null && !entry.sources.contains(source)) {
      List<String> sources = new ArrayList<>(entry.sources);
      sources.add(source);
      entry.sources =
          share(sources.subList(Math.max(0, sources.size() - MAX_SOURCES), sources.size()));
      mark(entry);
    }
  }

  private void mark(ObservedEntry entry) {
    if (entry instanceof JobEntry job) {
      context.changes().mark(Kind.JOB, job.slot);
    } else if (entry instanceof ServerEntry server) {
      context.changes().mark(Kind.SERVER, server.slot);
    } else if (entry instanceof GroupEntry group) {
      context.changes().mark(Kind.GROUP, group.slot);
    }
  }

  /** Returns whether a source has set an entry. Null stands for any source, or none. */
  public boolean isFrom(ObservedEntry entry, @Nullable String source) {
    return source == null || entry.sources.contains(source);
  }

  /** Returns whether an event has named an entry at or after a time. */
  public boolean isNamedSince(ObservedEntry entry, long since) {
    return Math.max(timeOf(entry, NAMED), entry.times.of(NAMED_AHEAD)) >= since;
  }

  /** Takes everything as named now, since the engine before this one kept no such times. */
  void nameAll() {
    long now = context.clock().wallMillis();
    inventory.servers().forEach(server -> note(server, NAMED, now));
    inventory.jobs().forEach(job -> note(job, NAMED, now));
  }

  PagedStore<JobTimes> store() {
    return store;
  }

  private JobTimes pack(boolean amendment, int index, List<Integer> slots) {
    Map<FactTimes, Integer> distinct = new LinkedHashMap<>();
    List<Integer> chosen = new ArrayList<>(slots.size());
    for (int slot : slots) {
      JobEntry job = inventory.jobs().find(slot);
      chosen.add(
          distinct.computeIfAbsent(
              job == null ? FactTimes.NONE : job.times, unused -> distinct.size()));
    }
    return new JobTimes(
        amendment, index, slots, distinct.keySet().stream().map(FactTimes::save).toList(), chosen);
  }

  void restore(List<JobTimes> records) {
    Map<StoredTimes, FactTimes> restored = new HashMap<>();
    store
        .restore(records)
        .forEach(
            (slot, cell) -> {
              JobEntry job = inventory.jobs().find(slot);
              if (job != null) {
                StoredTimes saved =
                    cell.record().distinct().get(cell.record().chosen().get(cell.position()));
                job.times =
                    restored.computeIfAbsent(saved, unused -> share(FactTimes.restore(saved)));
              }
            });
  }
}
