package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.StateRecord.StoredJob;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import org.jspecify.annotations.Nullable;

/** A job. A daemon may hold a million, so each field counts. */
public final class JobEntry {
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

  /** When its load was observed, in milliseconds since the epoch; none while it has no load. */
  long readAt = FleetClock.NONE;

  /** When that reading came; none once the job counts as silent. */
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
    String place = on == null ? null : on.id();
    return new Job(
        id, load, place, pinned, rules.moveCost(), rules.antiAffinity(), rules.requires());
  }

  StoredJob save() {
    return new StoredJob(
        slot,
        id,
        server == null ? -1 : server.slot,
        rules.pinned(),
        rules.moveCost(),
        rules.antiAffinity(),
        rules.requires(),
        movedAt,
        stopped,
        untold);
  }
}
