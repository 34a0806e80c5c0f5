package dev.minmove.fleet;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.UnknownJob;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The jobs outside the fleet for which readings have come, so that each is named once a day. */
final class UnknownJobs {
  private static final long MEMORY_MILLIS = Duration.ofDays(1).toMillis();

  private final FleetContext context;
  private final List<String> inOrder = new ArrayList<>();
  private final Set<String> ids = new HashSet<>();
  private int told;
  private long since;

  UnknownJobs(FleetContext context) {
    this.context = context;
  }

  void add(String id) {
    if (untold() == 0 && context.now() - since >= MEMORY_MILLIS) {
      mark(0, inOrder.size());
      inOrder.clear();
      ids.clear();
      told = 0;
    }
    if (ids.size() < Limits.MAX_UNKNOWN_JOBS && ids.add(id)) {
      since = inOrder.isEmpty() ? context.now() : since;
      inOrder.add(id);
      mark(inOrder.size() - 1, inOrder.size());
    }
  }

  int untold() {
    return inOrder.size() - told;
  }

  /** Returns the first jobs that are yet to be named, which from then on count as named. */
  List<String> take(int limit) {
    int from = told;
    told += Math.min(limit, untold());
    mark(from, told);
    return List.copyOf(inOrder.subList(from, told));
  }

  private void mark(int from, int to) {
    for (int slot = from; slot < to; slot++) {
      context.changes().mark(Kind.UNKNOWN_JOB, slot);
    }
  }

  long since() {
    return since;
  }

  @Nullable StateRecord save(int slot) {
    return slot < inOrder.size() ? new UnknownJob(slot, inOrder.get(slot), slot < told) : null;
  }

  void restore(long since, List<UnknownJob> saved) {
    this.since = since;
    saved.stream()
        .sorted(Comparator.comparingInt(UnknownJob::slot))
        .forEach(job -> inOrder.add(job.id()));
    ids.addAll(inOrder);
    told = (int) saved.stream().filter(UnknownJob::told).count();
    mark(0, inOrder.size());
  }
}
