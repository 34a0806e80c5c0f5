package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.StateRecord.MoveHistory;
import dev.minmove.fleet.state.StateRecord.StoredJob;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import org.jspecify.annotations.Nullable;

/** A job. A daemon may hold a million, so each field counts. */
public final class JobEntry extends ObservedEntry {
  final int slot;
  final String id;
  JobRules rules = JobRules.NONE;
  Resources load = Resources.NONE;
  @Nullable ServerEntry server;

  /** Where it will be once the planned moves are made; null if it then still needs a place. */
  @Nullable ServerEntry destination;

  /**
   * Whether a plan may have stopped it on {@link #server}, and none is known to have started it.
   */
  boolean stopped;

  /**
   * When its load was last observed, in milliseconds since the epoch; none while it has no load.
   */
  long readAt = FleetClock.NONE;

  /** The same for each resource of the load in turn; null while they all agree. */
  long @Nullable [] eachReadAt;

  /** As {@link LoadHistory} lays it out. */
  float @Nullable [] history;

  @Nullable MoveHistory moved;

  /** When its latest reading came; none once the job counts as silent. */
  long heardAt = FleetClock.NONE;

  long movedAt = FleetClock.NONE;

  /** The bits of each {@link JobWarning} that a notice has yet to name it for. */
  byte untold;

  /** Its neighbours in the order in which jobs were last heard of. */
  @Nullable JobEntry older;

  @Nullable JobEntry newer;

  JobEntry(int slot, String id) {
    this.slot = slot;
    this.id = id;
  }

  public int slot() {
    return slot;
  }

  @Override
  public String id() {
    return id;
  }

  public JobRules rules() {
    return rules;
  }

  public Resources load() {
    return load;
  }

  public boolean hasLoad() {
    return readAt != FleetClock.NONE;
  }

  /** Returns the index of a resource in its load, or -1. */
  int indexOf(String resource) {
    int index = load.size() - 1;
    while (index >= 0 && !load.name(index).equals(resource)) {
      index--;
    }
    return index;
  }

  long readAt(int resource) {
    return eachReadAt == null ? readAt : eachReadAt[resource];
  }

  long readAt(String resource) {
    int index = indexOf(resource);
    return index < 0 ? FleetClock.NONE : readAt(index);
  }

  void setReadAt(long[] times) {
    readAt = times[0];
    eachReadAt = null;
    for (long time : times) {
      readAt = Math.max(readAt, time);
      eachReadAt = time == times[0] ? eachReadAt : times;
    }
  }

  public @Nullable ServerEntry server() {
    return server;
  }

  public @Nullable String serverId() {
    return server == null ? null : server.id();
  }

  public @Nullable ServerEntry destination() {
    return destination;
  }

  public boolean isStopped() {
    return stopped;
  }

  /** Returns whether a planned move took it somewhere after the given time. */
  public boolean movedAfter(long time) {
    return movedAt > time;
  }

  /** Returns the job as the solver is to see it. */
  public Job toJob(@Nullable ServerEntry on, boolean pinned) {
    return rules.toJob(id, load, on == null ? null : on.id(), pinned);
  }

  StoredJob save() {
    return StoredJob.of(
        slot,
        rules.toJob(id, Resources.NONE, null, rules.pinned()),
        server == null ? -1 : server.slot,
        movedAt,
        stopped,
        untold,
        sources,
        moved);
  }
}
