package dev.minmove.fleet.inventory;

import dev.minmove.fleet.inventory.ReadingRecords.Reading;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord.Readings;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Stores loads as pages of neighbouring slots, followed by amendments. Readings that are scattered
 * over a large fleet would each rewrite a page; an amendment holds only them. Once the amendments
 * have cost as much as rewriting the pages that they touch, those are rewritten and the amendments
 * deleted. So a reading costs the same in any fleet, and the store stays in proportion to it.
 */
public final class ReadingStore {
  private static final int SLOTS_PER_RECORD = 64;

  /** Writing a record at all costs about as much as so many of its slots. */
  private static final int RECORD_COST = 16;

  private final Slots<JobEntry> jobs;
  private final BitSet changedSlots = new BitSet();
  private final BitSet storedPages = new BitSet();
  private final BitSet stalePages = new BitSet();
  private int amendments;
  private int amendedSlots;

  ReadingStore(Slots<JobEntry> jobs) {
    this.jobs = jobs;
  }

  /** Notes that a job's load, or the time of it, has changed, or that the job is gone. */
  void mark(JobEntry job) {
    changedSlots.set(job.slot);
    stalePages.set(job.slot / SLOTS_PER_RECORD);
  }

  /** Returns what brings the store up to date, and takes it to be stored. */
  public List<StateChange> takeChanges() {
    int changed = changedSlots.cardinality();
    if (changed == 0) {
      return List.of();
    }
    int records = amendments + (changed + SLOTS_PER_RECORD - 1) / SLOTS_PER_RECORD;
    int costOfPages = Math.min(jobs.size(), stalePages.cardinality() * SLOTS_PER_RECORD);
    List<StateChange> changes =
        amendedSlots + changed + records * RECORD_COST < costOfPages ? amend() : rewritePages();
    changedSlots.clear();
    return changes;
  }

  private List<StateChange> amend() {
    List<StateChange> changes = new ArrayList<>();
    List<Integer> slots = changedSlots.stream().boxed().toList();
    for (int first = 0; first < slots.size(); first += SLOTS_PER_RECORD) {
      List<Integer> some = slots.subList(first, Math.min(slots.size(), first + SLOTS_PER_RECORD));
      Readings record = ReadingRecords.pack(true, amendments, some, jobs);
      changes.add(new StateChange(new StateKey(Kind.AMENDMENT, amendments++), record));
    }
    amendedSlots += slots.size();
    return changes;
  }

  private List<StateChange> rewritePages() {
    List<StateChange> changes = new ArrayList<>();
    for (int index : stalePages.stream().toArray()) {
      Readings page = page(index);
      if (page != null || storedPages.get(index)) {
        changes.add(new StateChange(new StateKey(Kind.READINGS, index), page));
      }
      storedPages.set(index, page != null);
    }
    for (int index = 0; index < amendments; index++) {
      changes.add(new StateChange(new StateKey(Kind.AMENDMENT, index), null));
    }
    stalePages.clear();
    amendments = 0;
    amendedSlots = 0;
    return changes;
  }

  private @Nullable Readings page(int index) {
    List<Integer> slots = new ArrayList<>(SLOTS_PER_RECORD);
    for (int slot = index * SLOTS_PER_RECORD; slot < (index + 1) * SLOTS_PER_RECORD; slot++) {
      JobEntry job = jobs.find(slot);
      if (job != null && job.hasLoad()) {
        slots.add(slot);
      }
    }
    return slots.isEmpty() ? null : ReadingRecords.pack(false, index, slots, jobs);
  }

  /** Returns every load as it now is, in pages that need no amendment. */
  public List<Readings> pages() {
    List<Readings> pages = new ArrayList<>();
    for (int index = 0; index < Math.max(storedPages.length(), stalePages.length()); index++) {
      Readings page = page(index);
      if (page != null) {
        pages.add(page);
      }
    }
    return pages;
  }

  /** Takes these records to be in the store, and returns the latest reading of each slot. */
  SortedMap<Integer, Reading> restore(List<Readings> records) {
    List<Readings> inOrder = new ArrayList<>(records);
    inOrder.sort(Comparator.comparing(Readings::amendment).thenComparingInt(Readings::index));
    SortedMap<Integer, Reading> latest = new TreeMap<>();
    for (Readings record : inOrder) {
      if (record.amendment()) {
        amendments++;
        amendedSlots += record.slots().size();
        record.slots().forEach(slot -> stalePages.set(slot / SLOTS_PER_RECORD));
      } else {
        storedPages.set(record.index());
      }
      for (int position = 0; position < record.slots().size(); position++) {
        latest.put(record.slots().get(position), new Reading(record, position));
      }
    }
    latest.values().removeIf(reading -> reading.readAt() == FleetClock.NONE);
    return latest;
  }
}
