package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateRecord.Readings;
import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Packs the loads of some job slots into one record, and takes them out again. */
final class ReadingRecords {
  private static final long NOT_NAMED = -1;
  private static final Long UNUSED_TIME = 0L;
  private static final Float UNUSED_NUMBER = 0f;

  private ReadingRecords() {}

  static Readings pack(boolean amendment, int index, List<Integer> slots, Slots<JobEntry> jobs) {
    List<JobEntry> entries = new ArrayList<>(slots.size());
    List<Long> readAt = new ArrayList<>(slots.size());
    List<Long> heardAt = new ArrayList<>(slots.size());
    boolean staggered = false;
    boolean remembered = false;
    for (int slot : slots) {
      JobEntry found = jobs.find(slot);
      JobEntry job = found == null ? new JobEntry(slot, "") : found;
      entries.add(job);
      readAt.add(job.readAt);
      heardAt.add(job.heardAt);
      staggered |= job.eachReadAt != null;
      remembered |= job.history != null;
    }
    List<String> names = namesIn(entries);
    int cells = slots.size() * names.size();
    List<Long> amounts = new ArrayList<>(cells);
    List<Long> eachReadAt = new ArrayList<>(staggered ? cells : 0);
    List<Float> history = new ArrayList<>(remembered ? cells * LoadHistory.NUMBERS : 0);
    for (JobEntry job : entries) {
      int next = 0;
      for (String name : names) {
        boolean named = next < job.load.size() && job.load.name(next).equals(name);
        amounts.add(named ? job.load.thousandths(next) : NOT_NAMED);
        if (staggered) {
          eachReadAt.add(named ? Long.valueOf(job.readAt(next)) : UNUSED_TIME);
        }
        for (int i = 0; remembered && i < LoadHistory.NUMBERS; i++) {
          history.add(
              named && job.history != null
                  ? Float.valueOf(job.history[next * LoadHistory.NUMBERS + i])
                  : UNUSED_NUMBER);
        }
        next += named ? 1 : 0;
      }
    }
    return new Readings(
        amendment, index, slots, names, amounts, readAt, heardAt, eachReadAt, history);
  }

  private static List<String> namesIn(List<JobEntry> jobs) {
    List<String> names = new ArrayList<>();
    for (JobEntry job : jobs) {
      for (int r = 0; r < job.load.size(); r++) {
        if (!names.contains(job.load.name(r))) {
          names.add(job.load.name(r));
        }
      }
    }
    names.sort(null);
    return names;
  }

  /**
   * Gives a job the times and the history at a position of a record, and returns the load there.
   */
  static Resources unpack(Readings record, int position, JobEntry job) {
    List<String> names = record.resources();
    int first = position * names.size();
    int[] cells =
        IntStream.range(first, first + names.size())
            .filter(cell -> record.amounts().get(cell) != NOT_NAMED)
            .toArray();
    job.readAt = record.readAt().get(position);
    if (!record.eachReadAt().isEmpty()) {
      job.setReadAt(Arrays.stream(cells).mapToLong(record.eachReadAt()::get).toArray());
    }
    if (!record.history().isEmpty()) {
      float[] history = new float[cells.length * LoadHistory.NUMBERS];
      for (int i = 0; i < history.length; i++) {
        history[i] =
            record
                .history()
                .get(
                    cells[i / LoadHistory.NUMBERS] * LoadHistory.NUMBERS + i % LoadHistory.NUMBERS);
      }
      job.history = LoadHistory.isEmpty(history) ? null : history;
    }
    Map<String, Long> load = new TreeMap<>();
    for (int cell : cells) {
      load.put(names.get(cell - first), record.amounts().get(cell));
    }
    return Resources.ofThousandths(load);
  }
}
