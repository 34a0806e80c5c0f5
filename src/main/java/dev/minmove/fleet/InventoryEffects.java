package dev.minmove.fleet;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.Observations;
import dev.minmove.fleet.inventory.ObservedEntry;
import dev.minmove.fleet.inventory.Removals;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.planning.Planner;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.RetryUrgency;
import dev.minmove.solver.Resources;
import org.jspecify.annotations.Nullable;

/** Applies what feeds say of servers, jobs, groups and loads, as far as nothing newer is known. */
final class InventoryEffects {
  static final String SERVER = "server";
  private static final String JOB = "job";
  private static final String GROUP = "group";

  private final FleetContext context;
  private final Inventory inventory;
  private final Observations observations;
  private final Removals removals;
  private final Lifecycle lifecycle;
  private final Planner planner;
  private final InputWarnings warnings;

  InventoryEffects(
      FleetContext context,
      Inventory inventory,
      Lifecycle lifecycle,
      Planner planner,
      InputWarnings warnings) {
    this.context = context;
    this.inventory = inventory;
    this.lifecycle = lifecycle;
    this.planner = planner;
    this.warnings = warnings;
    observations = inventory.observations();
    removals = inventory.removals();
  }

  void read(Change.LoadChanged reading, Sighting sighting) {
    JobEntry job = inventory.job(reading.job());
    if (job != null) {
      read(job, reading.load(), sighting);
    } else if (sighting.time() >= removals.timeOf(JOB, reading.job())) {
      warnings.unknownJobs().add(reading.job());
    }
  }

  private void read(JobEntry job, Resources load, Sighting sighting) {
    boolean first = !job.hasLoad();
    if (inventory.loads().read(job, load, sighting.readingTime())) {
      lifecycle.moves().changed(job);
      planner.retryWith(first ? RetryUrgency.URGENT : RetryUrgency.DRIFT);
    }
  }

  void setJob(Change.JobSet given, Sighting sighting, DecisionInProgress deciding) {
    JobEntry job = inventory.job(given.job());
    long removedAt = removedAt(JOB, given.job(), job);
    boolean known = job != null;
    if (sighting.time() < removedAt) {
      warnings.tellOutdated("job " + given.job() + " exists", sighting, deciding);
      return;
    }
    if (job == null) {
      job = inventory.addJob(given.job());
      observations.note(job, Observations.REMOVED, removedAt);
      removals.forget(JOB, job.id());
    }
    Change.JobSet set = observations.newest(job, given, Change.JobSet.class, sighting);
    if (inventory.setRules(job, set) && known) {
      lifecycle.moves().changed(job);
      planner.retryWith(RetryUrgency.CERTAIN);
    }
    String server = set.server();
    if (server != null) {
      boolean gone = sighting.time() < removedAt(SERVER, server, inventory.server(server));
      long time = context.isEngineOne() ? FleetClock.millis(deciding.eventTime()) : sighting.time();
      if (lifecycle.places().take(job, gone ? null : server, time)) {
        planner.retryWith(RetryUrgency.URGENT);
      }
    } else if (given.server() != null && !given.server().equals(job.serverId())) {
      warnings.tellOutdated("job " + job.id() + " is on " + given.server(), sighting, deciding);
    }
    if (set.load() != null) {
      read(job, set.load(), sighting);
    }
  }

  void setServer(Change.ServerSet given, Sighting sighting, DecisionInProgress deciding) {
    long removedAt = removedAt(SERVER, given.server(), inventory.server(given.server()));
    if (sighting.time() < removedAt) {
      warnings.tellOutdated("server " + given.server() + " exists", sighting, deciding);
      return;
    }
    ServerEntry server = inventory.mention(given.server());
    observations.note(server, Observations.REMOVED, removedAt);
    removals.forget(SERVER, server.id());
    if (inventory.setServer(observations.newest(server, given, Change.ServerSet.class, sighting))) {
      lifecycle.moves().described(server);
      planner.groundsChanged();
    }
    if (given.state() != null && given.state() != server.server().state()) {
      warnings.tellOutdated("server " + server.id() + " is " + given.state(), sighting, deciding);
    }
  }

  void setGroup(Change.GroupSet given, Sighting sighting, DecisionInProgress deciding) {
    long removedAt = removedAt(GROUP, given.group(), inventory.groups().find(given.group()));
    if (sighting.time() < removedAt) {
      warnings.tellOutdated("group " + given.group() + " exists", sighting, deciding);
      return;
    }
    GroupEntry entry = inventory.groups().mention(given.group());
    observations.note(entry, Observations.REMOVED, removedAt);
    removals.forget(GROUP, entry.id());
    Change.GroupSet set = observations.newest(entry, given, Change.GroupSet.class, sighting);
    try {
      if (inventory.setGroup(entry, set.applyTo(entry.group()))) {
        planner.groundsChanged();
      }
    } catch (IllegalArgumentException contradictsNewerFields) {
      warnings.tellOutdated("group " + entry.id() + " has other rules", sighting, deciding);
    }
  }

  void removeGroup(String id, Sighting sighting, DecisionInProgress deciding) {
    GroupEntry entry = inventory.groups().find(id);
    if (entry != null && sighting.time() < observations.timeOf(entry, Observations.NAMED)) {
      warnings.tellOutdated("group " + id + " is gone", sighting, deciding);
      return;
    }
    removals.add(GROUP, id, Math.max(sighting.time(), removedAt(GROUP, id, entry)));
    if (entry != null && inventory.setGroup(entry, null)) {
      planner.groundsChanged();
    }
  }

  /** Returns when something of this id was last removed, whether or not it is back. */
  private long removedAt(String kind, String id, @Nullable ObservedEntry entry) {
    long before =
        entry == null ? FleetClock.NONE : observations.timeOf(entry, Observations.REMOVED);
    return Math.max(before, removals.timeOf(kind, id));
  }

  void removeJob(String id, Sighting sighting, DecisionInProgress deciding) {
    JobEntry job = inventory.job(id);
    if (job != null && sighting.time() < observations.timeOf(job, Observations.NAMED)) {
      warnings.tellOutdated("job " + id + " is gone", sighting, deciding);
    } else {
      removeJob(id, sighting.time());
    }
  }

  private void removeJob(String id, long goneAt) {
    JobEntry job = inventory.job(id);
    removals.add(JOB, id, Math.max(goneAt, removedAt(JOB, id, job)));
    if (job != null) {
      lifecycle.moves().remove(job);
      planner.retryWith(RetryUrgency.URGENT);
    }
  }

  void removeServer(String id, Sighting sighting, DecisionInProgress deciding) {
    ServerEntry server = inventory.server(id);
    if (server != null && sighting.time() < observations.timeOf(server, Observations.NAMED)) {
      warnings.tellOutdated("server " + id + " is gone", sighting, deciding);
    } else {
      removeServer(id, sighting.time(), sighting.time() + 1);
    }
  }

  /**
   * A job that was seen on the server from the given time on may well run there, and must not be
   * started elsewhere.
   */
  private void removeServer(String id, long goneAt, long jobsSeenFrom) {
    ServerEntry server = inventory.server(id);
    removals.add(SERVER, id, Math.max(goneAt, removedAt(SERVER, id, server)));
    if (server != null) {
      lifecycle
          .moves()
          .remove(
              server,
              job -> {
                long seen = observations.timeOf(job, Observations.PLACE);
                return seen >= jobsSeenFrom && seen >= observations.timeOf(job, Observations.MOVED);
              });
      planner.groundsChanged();
    }
  }

  void removeUnseen(Change.UnseenRemoved event, Sighting sighting) {
    UnseenEntries unseen = new UnseenEntries(inventory, lifecycle.moves(), event, sighting);
    unseen.jobs.forEach(job -> removeJob(job.id(), unseen.goneAt()));
    for (JobEntry job : unseen.displaced) {
      observations.note(job, Observations.PLACE, unseen.goneAt());
      lifecycle.places().take(job, null, unseen.goneAt());
      planner.retryWith(RetryUrgency.URGENT);
    }
    unseen.servers.forEach(server -> removeServer(server.id(), unseen.goneAt(), unseen.goneAt()));
  }
}
