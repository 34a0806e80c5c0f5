package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.Clock;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateRecord.Readings;
import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Stores loads by the page. A page is large enough that a scrape writes few records, and small
 * enough that one reading writes a few hundred bytes.
 */
final class ReadingPages {
  static final int JOBS_PER_PAGE = 8;
  private static final long NOT_NAMED = -1;

  private ReadingPages() {}

  static int pageOf(JobEntry job) {
    return job.slot / JOBS_PER_PAGE;
  }

  static @Nullable Readings save(int page, Slots<JobEntry> slots) {
    List<@Nullable JobEntry> jobs = new ArrayList<>(JOBS_PER_PAGE);
    List<String> names = new ArrayList<>();
    boolean empty = true;
    for (int i = 0; i < JOBS_PER_PAGE; i++) {
      JobEntry job = slots.find(page * JOBS_PER_PAGE + i);
      jobs.add(job);
      empty &= job == null || !job.hasLoad();
      for (int r = 0; job != null && r < job.load.size(); r++) {
        if (!names.contains(job.load.name(r))) {
          names.add(job.load.name(r));
        }
      }
    }
    if (empty) {
      return null;
    }
    names.sort(null);
    List<Long> amounts = new ArrayList<>(JOBS_PER_PAGE * names.size());
    List<Long> readAt = new ArrayList<>(JOBS_PER_PAGE);
    List<Long> heardAt = new ArrayList<>(JOBS_PER_PAGE);
    for (JobEntry job : jobs) {
      Resources load = job == null ? Resources.NONE : job.load;
      int next = 0;
      for (String name : names) {
        boolean named = next < load.size() && load.name(next).equals(name);
        amounts.add(named ? load.thousandths(next++) : NOT_NAMED);
      }
      readAt.add(job == null ? Clock.NONE : job.readAt);
      heardAt.add(job == null ? Clock.NONE : job.heardAt);
    }
    return new Readings(page, names, amounts, readAt, heardAt);
  }

  /** Returns the load of the job at an index of a page. */
  static Resources load(Readings page, int index) {
    Map<String, Long> load = new TreeMap<>();
    List<String> names = page.resources();
    for (int r = 0; r < names.size(); r++) {
      long amount = page.amounts().get(index * names.size() + r);
      if (amount != NOT_NAMED) {
        load.put(names.get(r), amount);
      }
    }
    return Resources.ofThousandths(load);
  }
}
