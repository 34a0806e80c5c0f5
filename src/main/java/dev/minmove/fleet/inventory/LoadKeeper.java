package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.StateRecord.Readings;
import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Takes readings. Each resource of a job keeps its newest, and the sums follow. */
public final class LoadKeeper {
  private static final long MAX_SKEW_MILLIS = Limits.MAX_CLOCK_SKEW.toMillis();

  /** The time of a reading that keeps out no other. */
  private static final long LONG_AGO = FleetClock.NONE + 1;

  private final FleetContext context;
  private final Inventory inventory;
  private final PagedStore<Readings> store;

  LoadKeeper(FleetContext context, Inventory inventory, PagedStore<Readings> store) {
    this.context = context;
    this.inventory = inventory;
    this.store = store;
  }

  /**
   * Takes those amounts of a reading of which the job has no later one, and returns whether they
   * changed the load.
   *
   * @param observedAt {@link FleetClock#NONE} if that is not to be believed: the reading is then
   *     taken, and keeps out no other
   */
  public boolean read(JobEntry job, Resources reading, long observedAt) {
    Resources fresh = newerPart(job, reading, observedAt);
    if (fresh.size() == 0) {
      return false;
    }
    boolean first = !job.hasLoad();
    Resources old = job.load;
    boolean changed = setLoad(job, fresh);
    if (context.isEngineOne()) {
      job.readAt = observedAt != FleetClock.NONE ? observedAt : first ? LONG_AGO : job.readAt;
    } else {
      remember(job, old, fresh, observedAt);
    }
    JobWarnings warnings = inventory.jobWarnings();
    warnings.heard(job, context.now());
    warnings.set(job, JobWarning.NO_LOAD, false);
    warnings.set(job, JobWarning.SILENT, false);
    if (job.load.size() != old.size()) {
      inventory.missingResources().check(job, first);
    }
    store.mark(job);
    if (first) {
      inventory.health().update(job, true);
    }
    return changed || first;
  }

  private Resources newerPart(JobEntry job, Resources reading, long observedAt) {
    if (observedAt == FleetClock.NONE || observedAt >= job.readAt) {
      return reading;
    }
    Map<String, Long> newer = reading.toThousandths();
    newer
        .keySet()
        .removeIf(
            name -> keepsOut(context.isEngineOne() ? job.readAt : job.readAt(name), observedAt));
    return Resources.ofThousandths(newer);
  }

  /** A time that lies ahead was taken while the fleet's own clock was set wrong. */
  private boolean keepsOut(long readAt, long observedAt) {
    return observedAt < readAt && readAt <= context.clock().wallMillis() + MAX_SKEW_MILLIS;
  }

  private static void remember(JobEntry job, Resources old, Resources fresh, long observedAt) {
    Resources load = job.load;
    float[] before = job.history;
    float[] history =
        before != null && load.size() == old.size()
            ? before
            : new float[load.size() * LoadHistory.NUMBERS];
    long[] times = new long[load.size()];
    for (int i = 0, was = 0, read = 0; i < load.size(); i++) {
      times[i] = LONG_AGO;
      if (was < old.size() && old.name(was).equals(load.name(i))) {
        if (before != null && before.length != history.length) {
          System.arraycopy(
              before,
              was * LoadHistory.NUMBERS,
              history,
              i * LoadHistory.NUMBERS,
              LoadHistory.NUMBERS);
        }
        times[i] = job.readAt(was++);
      }
      if (read < fresh.size() && fresh.name(read).equals(load.name(i))) {
        times[i] = observedAt == FleetClock.NONE ? times[i] : observedAt;
        LoadHistory.add(history, i, fresh.thousandths(read++));
      }
    }
    job.history = history;
    job.setReadAt(times);
  }

  private boolean setLoad(JobEntry job, Resources reading) {
    Resources old = job.load;
    ResourceNames names = inventory.resourceNames();
    Resources load = names.update(old, reading);
    if (load.equals(old)) {
      return false;
    }
    if (load.size() != old.size()) {
      // In this order, so that no resource loses its number.
      names.countLoad(load, 1);
      names.countLoad(old, -1);
    }
    job.load = load;
    inventory.totalLoad().add(old, -1);
    inventory.totalLoad().add(load, 1);
    inventory.ledgers().replaceLoad(job, old);
    if (job.server != null) {
      inventory.health().touch(job.server);
    }
    if (job.destination != null) {
      inventory.health().touch(job.destination);
    }
    return true;
  }

  void restore(List<Readings> records) {
    record Heard(JobEntry job, long time) {}
    List<Heard> heard = new ArrayList<>();
    store
        .restore(records)
        .forEach(
            (slot, cell) -> {
              if (cell.record().readAt().get(cell.position()) != FleetClock.NONE) {
                JobEntry job = inventory.jobs().get(slot);
                setLoad(job, ReadingRecords.unpack(cell.record(), cell.position(), job));
                inventory.health().update(job, true);
                long heardAt = cell.record().heardAt().get(cell.position());
                if (heardAt != FleetClock.NONE) {
                  heard.add(new Heard(job, heardAt));
                }
              }
            });
    heard.sort(Comparator.comparingLong(Heard::time));
    heard.forEach(each -> inventory.jobWarnings().heard(each.job(), each.time()));
  }
}
