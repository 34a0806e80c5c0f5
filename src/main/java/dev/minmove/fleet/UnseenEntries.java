package dev.minmove.fleet;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.Observations;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.state.FleetClock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an {@code UnseenRemoved} would remove. */
final class UnseenEntries {
  /** Up to this many jobs may all vanish at once without looking like a cut list. */
  private static final int FEW_JOBS = 10;

  final List<ServerEntry> servers = new ArrayList<>();
  final List<JobEntry> jobs = new ArrayList<>();

  /** Jobs that outlasted their removed server, and are now listed without it. */
  final List<JobEntry> displaced = new ArrayList<>();

  private final Inventory inventory;
  private final Change.UnseenRemoved event;
  private final Sighting sighting;
  private int jobsOfSource;

  UnseenEntries(
      Inventory inventory, MoveCommitments moves, Change.UnseenRemoved event, Sighting sighting) {
    this.inventory = inventory;
    this.event = event;
    this.sighting = sighting;
    Observations observations = inventory.observations();
    long since = FleetClock.millis(event.since());
    for (ServerEntry server : inventory.servers()) {
      if (server.isKnown()
          && observations.isFrom(server, sighting.source())
          && !observations.isNamedSince(server, since)) {
        servers.add(server);
      }
    }
    for (JobEntry job : inventory.jobs()) {
      if (observations.isFrom(job, sighting.source())) {
        jobsOfSource++;
        if (!observations.isNamedSince(job, since) && !moves.awaitsStart(job)) {
          jobs.add(job);
        } else if (isDisplaced(job)) {
          displaced.add(job);
        }
      }
    }
  }

  private boolean isDisplaced(JobEntry job) {
    ServerEntry server = job.server();
    if (server == null
        || server.isKnown()
        || inventory.removals().timeOf(InventoryEffects.SERVER, server.id()) == FleetClock.NONE) {
      return false;
    }
    Observations observations = inventory.observations();
    return observations.timeOf(job, Observations.PLACE)
        < Math.min(goneAt(), observations.timeOf(job, Observations.NAMED));
  }

  /** Returns the time from which they are known to be gone. */
  long goneAt() {
    return Math.min(FleetClock.millis(event.since()), sighting.arrival());
  }

  /** Returns why the removal looks like a mistake, or null if it does not or is forced. */
  @Nullable String findFault() {
    if (event.forced()) {
      return null;
    }
    String unlessForced = ", as after an empty or cut list; set \"force\" if that is meant";
    if (!servers.isEmpty() && servers.size() == inventory.knownServers()) {
      return "it would remove every server" + unlessForced;
    }
    for (int all : List.of(inventory.jobs().size(), jobsOfSource)) {
      if (all > FEW_JOBS && 2 * jobs.size() > all) {
        return "it would remove " + jobs.size() + " of " + all + " jobs" + unlessForced;
      }
    }
    long latest =
        Math.min(
            Math.max(sighting.claimed(), sighting.arrival()) + Limits.MAX_CLOCK_SKEW.toMillis(),
            sighting.arrival() + Observations.MOST_AHEAD_MILLIS);
    return FleetClock.millis(event.since()) > latest && !(servers.isEmpty() && jobs.isEmpty())
        ? "its \"since\", " + event.since() + ", lies in the future"
        : null;
  }
}
