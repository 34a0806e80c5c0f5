package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.fleet.lifecycle.MoveCommitments.Hold;
import dev.minmove.fleet.planning.CooldownsAndBans.Route;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Pinned jobs that do not exist, by which a problem says what the solver has no word for. Held room
 * is a copy of the job on its target. A ban is a job without load on the target, in the banned
 * job's anti-affinity group. No phantom ever breaks its server, so nothing is moved on its account.
 */
final class PlaceholderJobs {
  /** A phantom, in the place of a real job. */
  private record Phantom(JobEntry job, ServerEntry server, @Nullable String group, boolean ban) {}

  private final Inventory inventory;
  private final List<Phantom> phantoms = new ArrayList<>();
  private final Map<ServerEntry, ServerOccupancy> withHolds = new HashMap<>();
  private final Map<JobEntry, String> banGroups = new HashMap<>();

  PlaceholderJobs(Inventory inventory, List<Hold> holds) {
    this.inventory = inventory;
    for (Hold hold : holds) {
      ServerEntry server = inventory.server(hold.server());
      if (server != null && isOpen(server) && !server.equals(hold.job().server())) {
        withHolds.computeIfAbsent(server, entry -> entry.after().copy()).reserve(hold.job());
        phantoms.add(new Phantom(hold.job(), server, hold.job().rules().antiAffinity(), false));
      }
    }
  }

  private static boolean isOpen(ServerEntry server) {
    return server.isKnown() && server.server().state() == ServerState.ACTIVE;
  }

  void ban(
      Set<Route> routes, Function<JobEntry, @Nullable ServerEntry> place, Set<JobEntry> staying) {
    record Seat(@Nullable ServerEntry server, @Nullable String group) {}
    Set<Seat> taken = new HashSet<>();
    staying.forEach(job -> taken.add(new Seat(job.server(), job.rules().antiAffinity())));
    for (Route route : routes) {
      JobEntry job = route.job();
      ServerEntry server = inventory.server(route.server());
      if (server == null || !isOpen(server) || server.equals(place.apply(job))) {
        continue;
      }
      String group = job.rules().antiAffinity();
      if (group == null) {
        group = banGroups.computeIfAbsent(job, unused -> "failed moves of " + job.id());
      }
      if (!withHolds(server).isFull(job.rules().quotas()) && taken.add(new Seat(server, group))) {
        phantoms.add(new Phantom(job, server, group, true));
      }
    }
  }

  /** Returns what will be on a server, with the room that is held on it. */
  ServerOccupancy withHolds(ServerEntry server) {
    return withHolds.getOrDefault(server, server.after());
  }

  boolean holdsRoom(ServerEntry server) {
    return withHolds.containsKey(server);
  }

  /** Returns whether the room held on a server is not there. It must then take no job at all. */
  boolean isFull(ServerEntry server) {
    return holdsRoom(server) && !withHolds(server).fits(server.server());
  }

  /** Returns a job in the group that its bans use, if it has none of its own. */
  @Nullable Job withBanGroup(JobEntry entry, @Nullable Job job) {
    String group = banGroups.isEmpty() ? null : banGroups.get(entry);
    return job == null || group == null ? job : job.withAntiAffinity(group);
  }

  /** Returns the bans, and the held room on those servers that have it and meet a condition. */
  List<Job> jobs(Predicate<ServerEntry> condition) {
    List<Job> jobs = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (Phantom phantom : phantoms) {
      ServerEntry server = phantom.server();
      if (phantom.ban() || (!isFull(server) && condition.test(server))) {
        String id = phantom.job().id() + (phantom.ban() ? " (failed on " : " (under way to ");
        id += server.id() + ")";
        while (inventory.job(id) != null || !ids.add(id)) {
          id += "'";
        }
        Resources load = phantom.ban() ? Resources.NONE : phantom.job().load();
        jobs.add(new Job(id, load, server.id(), true, 1, phantom.group(), Map.of()));
      }
    }
    return jobs;
  }
}
