package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.JobPage;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stores what every scrape or inventory changes about jobs as pages of neighbouring slots, followed
 * by amendments. Changes that are scattered over a large fleet would each rewrite a page; an
 * amendment holds only them. Once the amendments have cost as much as rewriting the pages that they
 * touch, those are rewritten and the amendments deleted. So a change costs the same in any fleet,
 * and the store stays in proportion to it.
 */
final class PagedStore<R extends StateRecord & JobPage> {
  /** Makes the record of some slots as they now are. */
  interface Packer<R> {
    R pack(boolean amendment, int index, List<Integer> slots);
  }

  /** Where the latest word on a slot stands. */
  record SlotPosition<R>(R record, int position) {}

  private static final int SLOTS_PER_RECORD = 64;

  /** Writing a record at all costs about as much as so many of its slots. */
  private static final int RECORD_COST = 16;

  private final Slots<JobEntry> jobs;
  private final Kind pageKind;
  private final Kind amendmentKind;
  private final Predicate<JobEntry> hasEntry;
  private final Packer<R> packer;
  private final BitSet changedSlots = new BitSet();
  private final BitSet storedPages = new BitSet();
  private final BitSet stalePages = new BitSet();
  private int amendments;
  private int amendedSlots;

  PagedStore(
      Slots<JobEntry> jobs,
      Kind pageKind,
      Kind amendmentKind,
      Predicate<JobEntry> hasEntry,
      Packer<R> packer) {
    this.jobs = jobs;
    this.pageKind = pageKind;
    this.amendmentKind = amendmentKind;
    this.hasEntry = hasEntry;
    this.packer = packer;
  }

  /** Notes that a job's entry has changed, or that the job is gone. */
  void mark(JobEntry job) {
    changedSlots.set(job.slot);
    stalePages.set(job.slot / SLOTS_PER_RECORD);
  }

  /** Returns what brings the store up to date, and takes it to be stored. */
  List<StateChange> takeChanges() {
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
      R record = packer.pack(true, amendments, some);
      changes.add(new StateChange(new StateKey(amendmentKind, amendments++), record));
    }
    amendedSlots += slots.size();
    return changes;
  }

  private List<StateChange> rewritePages() {
    List<StateChange> changes = new ArrayList<>();
    for (int index : stalePages.stream().toArray()) {
      R page = page(index);
      if (page != null || storedPages.get(index)) {
        changes.add(new StateChange(new StateKey(pageKind, index), page));
      }
      storedPages.set(index, page != null);
    }
    for (int index = 0; index < amendments; index++) {
      changes.add(new StateChange(new StateKey(amendmentKind, index), null));
    }
    stalePages.clear();
    amendments = 0;
    amendedSlots = 0;
    return changes;
  }

  private @Nullable R page(int index) {
    List<Integer> slots = new ArrayList<>(SLOTS_PER_RECORD);
    for (int slot = index * SLOTS_PER_RECORD; slot < (index + 1) * SLOTS_PER_RECORD; slot++) {
      JobEntry job = jobs.find(slot);
      if (job != null && hasEntry.test(job)) {
        slots.add(slot);
      }
    }
    return slots.isEmpty() ? null : packer.pack(false, index, slots);
  }

  /** Returns every entry as it now is, in pages that need no amendment. */
  List<R> pages() {
    List<R> pages = new ArrayList<>();
    for (int index = 0; index < Math.max(storedPages.length(), stalePages.length()); index++) {
      R page = page(index);
      if (page != null) {
        pages.add(page);
      }
    }
    return pages;
  }

  /** Returns the keys of the records that are in the store. */
  Stream<StateKey> storedKeys() {
    return Stream.concat(
        storedPages.stream().mapToObj(index -> new StateKey(pageKind, index)),
        IntStream.range(0, amendments).mapToObj(index -> new StateKey(amendmentKind, index)));
  }

  /** Takes these records to be in the store, and returns the latest word on each slot. */
  SortedMap<Integer, SlotPosition<R>> restore(List<R> records) {
    List<R> inOrder = new ArrayList<>(records);
    inOrder.sort(
        Comparator.<R, Boolean>comparing(JobPage::amendment).thenComparingInt(JobPage::index));
    SortedMap<Integer, SlotPosition<R>> latest = new TreeMap<>();
    for (R record : inOrder) {
      if (record.amendment()) {
        amendments++;
        amendedSlots += record.slots().size();
        record.slots().forEach(slot -> stalePages.set(slot / SLOTS_PER_RECORD));
      } else {
        storedPages.set(record.index());
      }
      for (int position = 0; position < record.slots().size(); position++) {
        latest.put(record.slots().get(position), new SlotPosition<>(record, position));
      }
    }
    return latest;
  }
}
