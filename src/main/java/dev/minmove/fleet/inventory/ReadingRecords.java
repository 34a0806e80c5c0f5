package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateRecord.Readings;
import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Packs the loads of some job slots into one record, and takes them out again. */
final class ReadingRecords {
  private static final long NOT_NAMED = -1;

  /** What a record says of one slot. */
  record Reading(Readings record, int position) {
    long readAt() {
      return record.readAt().get(position);
    }

    long heardAt() {
      return record.heardAt().get(position);
    }

    Resources load() {
      Map<String, Long> load = new TreeMap<>();
      List<String> names = record.resources();
      for (int r = 0; r < names.size(); r++) {
        long amount = record.amounts().get(position * names.size() + r);
        if (amount != NOT_NAMED) {
          load.put(names.get(r), amount);
        }
      }
      return Resources.ofThousandths(load);
    }
  }

  private ReadingRecords() {}

  static Readings pack(boolean amendment, int index, List<Integer> slots, Slots<JobEntry> jobs) {
    List<Resources> loads = new ArrayList<>(slots.size());
    List<Long> readAt = new ArrayList<>(slots.size());
    List<Long> heardAt = new ArrayList<>(slots.size());
    for (int slot : slots) {
      JobEntry job = jobs.find(slot);
      loads.add(job == null ? Resources.NONE : job.load);
      readAt.add(job == null ? FleetClock.NONE : job.readAt);
      heardAt.add(job == null ? FleetClock.NONE : job.heardAt);
    }
    List<String> names = namesIn(loads);
    List<Long> amounts = new ArrayList<>(slots.size() * names.size());
    for (Resources load : loads) {
      int next = 0;
      for (String name : names) {
        boolean named = next < load.size() && load.name(next).equals(name);
        amounts.add(named ? load.thousandths(next++) : NOT_NAMED);
      }
    }
    return new Readings(amendment, index, slots, names, amounts, readAt, heardAt);
  }

  private static List<String> namesIn(List<Resources> loads) {
    List<String> names = new ArrayList<>();
    for (Resources load : loads) {
      for (int r = 0; r < load.size(); r++) {
        if (!names.contains(load.name(r))) {
          names.add(load.name(r));
        }
      }
    }
    names.sort(null);
    return names;
  }
}
