package dev.minmove.connect.feed;

import dev.minmove.connect.PlatformException;
import dev.minmove.fleet.event.Change;
import dev.minmove.format.Text;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Turns one feed's views of a whole fleet into what has changed between them. */
final class InventoryChanges {
  /** Of up to so many jobs, any may go at once but the last. */
  private static final int FEW_JOBS = 10;

  private final boolean force;
  private final Set<String> measuredElsewhere;
  private final Duration refreshEvery;

  /** When each job was reported moved. The feed may never have seen it leave, if it came back. */
  private final Map<String, Instant> movedAt = new ConcurrentHashMap<>();

  private Map<String, Server> servers = Map.of();
  private Map<String, Group> groups = Map.of();
  private Map<String, Job> jobs = Map.of();
  private Instant observedAt = Instant.MIN;
  private Instant refreshedAt = Instant.MIN;
  private boolean swept;

  /**
   * Starts with nothing known.
   *
   * @param measuredElsewhere resources whose unchanged amounts must not hide another feed's
   *     readings
   * @param refreshEvery unchanged loads are sent this often, so that their jobs are not silent
   */
  InventoryChanges(boolean force, Set<String> measuredElsewhere, Duration refreshEvery) {
    this.force = force;
    this.measuredElsewhere = measuredElsewhere;
    this.refreshEvery = refreshEvery;
  }

  /** Has a job's place sent with the first view after this time. Any thread may call it. */
  void noteMove(String job, Instant time) {
    movedAt.put(job, time);
  }

  /**
   * Returns the changes since the last view that was believed.
   *
   * @throws PlatformException if this one is not believed
   */
  List<Change> since(Problem fleet, Instant time) {
    Map<String, Server> newServers = byId(fleet.servers(), Server::id);
    Map<String, Group> newGroups = byId(fleet.groups(), Group::id);
    Map<String, Job> newJobs = byId(fleet.jobs(), Job::id);
    List<String> goneJobs = gone(jobs, newJobs);
    requireCredible(fleet, goneJobs.size(), time);

    List<Change> changes = new ArrayList<>();
    fleet.servers().forEach(server -> addServer(server, changes));
    fleet.groups().stream()
        .filter(group -> !group.equals(groups.get(group.id())))
        .forEach(group -> changes.add(Change.GroupSet.of(group)));
    goneJobs.forEach(job -> changes.add(new Change.JobRemoved(job)));
    addJobs(fleet.jobs(), time, changes);
    gone(groups, newGroups).forEach(group -> changes.add(new Change.GroupRemoved(group)));
    gone(servers, newServers).forEach(server -> changes.add(new Change.ServerRemoved(server)));
    if (!swept && (force || !newJobs.isEmpty())) {
      // Removes what went while no instance was looking.
      changes.add(new Change.UnseenRemoved(time, force ? true : null));
      swept = true;
    }
    servers = newServers;
    groups = newGroups;
    jobs = newJobs;
    observedAt = time;
    return changes;
  }

  private void requireCredible(Problem fleet, int goneJobs, Instant time) {
    if (fleet.servers().isEmpty()) {
      throw new PlatformException("it lists no servers, so nothing was sent");
    }
    if (time.isBefore(observedAt)) {
      throw new PlatformException(
          "what it shows is from %s, before what was last sent (%s), so nothing was sent"
              .formatted(time, observedAt));
    }
    boolean most = jobs.size() > FEW_JOBS && 2 * goneJobs > jobs.size();
    if (!force && goneJobs > 0 && (most || fleet.jobs().isEmpty())) {
      throw new PlatformException(
          "it has lost %d of %s at once, so nothing was sent; if they are really gone, give the feed 'force: true' for one start"
              .formatted(goneJobs, Text.count(jobs.size(), "job")));
    }
  }

  private void addServer(Server server, List<Change> changes) {
    Server before = servers.get(server.id());
    // The sweep keeps only what is named with it.
    if (before == null || !swept || !server.equals(before)) {
      changes.add(
          Change.ServerSet.of(
              before == null ? server : server.withCapacity(withZeros(server, before))));
    }
  }

  /** An event keeps the resources that it does not name. */
  private static Resources withZeros(Server server, Server before) {
    return before
        .capacity()
        .withThousandths(new long[before.capacity().size()])
        .updatedBy(server.capacity());
  }

  private void addJobs(List<Job> current, Instant time, List<Change> changes) {
    boolean refresh = !time.minus(refreshEvery).isBefore(refreshedAt);
    refreshedAt = refresh ? time : refreshedAt;
    List<Change.LoadChanged> loads = new ArrayList<>();
    for (Job job : current) {
      Job before = jobs.get(job.id());
      if (before != null && before.server() != null && job.server() == null) {
        // No event takes a job's place away.
        changes.add(new Change.JobRemoved(job.id()));
        before = null;
      }
      Instant moved = movedAt.get(job.id());
      boolean inDoubt = moved != null && moved.isBefore(time) && movedAt.remove(job.id(), moved);
      if (before == null) {
        changes.add(Change.JobSet.of(job));
        continue;
      }
      if (inDoubt || (!job.equals(before) && !job.equals(before.withLoad(job.load())))) {
        changes.add(Change.JobSet.of(job.withLoad(Resources.NONE)));
      }
      Resources load = news(job.load(), before.load(), refresh);
      if (load.size() > 0) {
        loads.add(new Change.LoadChanged(job.id(), load));
      }
    }
    movedAt.keySet().removeIf(job -> !jobs.containsKey(job));
    if (!loads.isEmpty()) {
      changes.add(new Change.LoadsChanged(loads));
    }
  }

  private Resources news(Resources load, Resources before, boolean refresh) {
    if (!refresh && load.equals(before)) {
      return Resources.NONE;
    }
    if (measuredElsewhere.isEmpty()) {
      return load;
    }
    Map<String, Long> amounts = load.toThousandths();
    amounts
        .entrySet()
        .removeIf(
            amount ->
                measuredElsewhere.contains(amount.getKey())
                    && amount.getValue() == before.thousandths(amount.getKey()));
    return Resources.ofThousandths(amounts);
  }

  private static <T> Map<String, T> byId(List<T> items, Function<T, String> id) {
    Map<String, T> byId = new LinkedHashMap<>(2 * items.size());
    items.forEach(item -> byId.put(id.apply(item), item));
    return byId;
  }

  private static List<String> gone(Map<String, ?> before, Map<String, ?> now) {
    return before.keySet().stream().filter(id -> !now.containsKey(id)).toList();
  }
}
