package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord.Readings;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The jobs that a notice has yet to name, and the queue in which jobs fall silent. */
public final class JobWarnings {
  private final FleetContext context;
  private final Slots<JobEntry> jobs;
  private final PagedStore<Readings> readings;
  private final Map<JobWarning, BitSet> untold = new EnumMap<>(JobWarning.class);
  private @Nullable JobEntry oldest;
  private @Nullable JobEntry newest;

  JobWarnings(FleetContext context, Slots<JobEntry> jobs, PagedStore<Readings> readings) {
    this.readings = readings;
    this.context = context;
    this.jobs = jobs;
  }

  void set(JobEntry job, JobWarning warning, boolean toTell) {
    if (toTell != ((job.untold & warning.bit) != 0)) {
      job.untold = (byte) (job.untold ^ warning.bit);
      slots(warning).set(job.slot, toTell);
      context.changes().mark(Kind.JOB, job.slot);
    }
  }

  /** Puts a job at the end of the queue. No job in it may have been heard of later. */
  void heard(JobEntry job, long time) {
    leaveQueue(job);
    job.heardAt = time;
    job.older = newest;
    if (newest == null) {
      oldest = job;
    } else {
      newest.newer = job;
    }
    newest = job;
  }

  void forget(JobEntry job) {
    leaveQueue(job);
    for (JobWarning warning : JobWarning.values()) {
      set(job, warning, false);
    }
  }

  private void leaveQueue(JobEntry job) {
    if (job.heardAt == FleetClock.NONE) {
      return;
    }
    if (job.older == null) {
      oldest = job.newer;
    } else {
      job.older.newer = job.newer;
    }
    if (job.newer == null) {
      newest = job.older;
    } else {
      job.newer.older = job.older;
    }
    job.older = null;
    job.newer = null;
    job.heardAt = FleetClock.NONE;
  }

  /** Returns when the next job falls silent. */
  public long nextSilence() {
    long limit = context.policy().silentAfter().toMillis();
    return oldest == null || limit == 0 ? FleetClock.NEVER : oldest.heardAt + limit;
  }

  /** Notes the jobs that have fallen silent by now. */
  public void findSilent() {
    while (oldest != null && nextSilence() <= context.now()) {
      JobEntry job = oldest;
      leaveQueue(job);
      set(job, JobWarning.SILENT, true);
      readings.mark(job);
    }
  }

  /** Returns whether a job has had no reading for {@code silentAfter}. */
  public boolean isSilent(JobEntry job) {
    return job.hasLoad()
        && job.heardAt == FleetClock.NONE
        && !context.policy().silentAfter().isZero();
  }

  public boolean any(JobWarning warning) {
    return !slots(warning).isEmpty();
  }

  public int count(JobWarning warning) {
    return slots(warning).cardinality();
  }

  /** Returns the first jobs that are yet to be named, which from then on count as named. */
  public List<JobEntry> take(JobWarning warning, int limit) {
    List<JobEntry> taken = slots(warning).stream().limit(limit).mapToObj(jobs::get).toList();
    taken.forEach(job -> set(job, warning, false));
    return taken;
  }

  private BitSet slots(JobWarning warning) {
    return untold.computeIfAbsent(warning, unused -> new BitSet());
  }
}
