package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.state.FleetContext;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a search is to leave alone for the time being, because of cooldowns, failed moves, silence,
 * returns and quiet hours.
 *
 * @param resting jobs that are not to move
 * @param shunned servers that are to take no job
 * @param banned moves that are not to be made
 */
record CooldownsAndBans(Set<JobEntry> resting, Set<String> shunned, Set<Route> banned) {
  /** A job and a target. */
  record Route(JobEntry job, String server) {}

  static final CooldownsAndBans NONE = new CooldownsAndBans(Set.of(), Set.of(), Set.of());

  private static final long FIRST_BAN_MILLIS = Duration.ofMinutes(1).toMillis();
  private static final int MAX_DOUBLINGS = 20;

  /** A failure counts for this many times {@code planTimeout}. */
  private static final int TIMEOUTS_REMEMBERED = 4;

  /** With this many failures, the job or the target is the likelier cause than the pair. */
  private static final int SUSPICIOUS = 2;

  /**
   * Returns the restraints to try, strictest first. Even the last bans a failed move for a while,
   * twice as long after each failure, so that the only way there is gets tried but not hammered.
   *
   * @param held the jobs that rest under all of them
   */
  static List<CooldownsAndBans> strictestFirst(
      FleetContext context, Inventory inventory, MoveCommitments moves, Set<JobEntry> held) {
    List<CooldownsAndBans> passing = passing(context, inventory, moves);
    Set<JobEntry> lastResort = lastResort(context, inventory);
    return Stream.of(
            passing.get(0).with(lastResort),
            passing.get(1).with(lastResort),
            passing.get(1),
            passing.get(2))
        .map(restraints -> restraints.with(held))
        .distinct()
        .toList();
  }

  /** Returns whether a cooldown or a failure binds the search, which time alone will end. */
  static boolean anyPassing(FleetContext context, Inventory inventory, MoveCommitments moves) {
    return !passing(context, inventory, moves).get(0).equals(NONE);
  }

  /** Returns the moves that are not to be made even if nothing else repairs. */
  static Set<Route> bans(FleetContext context, Inventory inventory, MoveCommitments moves) {
    return passing(context, inventory, moves).get(2).banned();
  }

  private CooldownsAndBans with(Set<JobEntry> more) {
    Set<JobEntry> all = new HashSet<>(resting);
    all.addAll(more);
    return new CooldownsAndBans(all, shunned, banned);
  }

  /**
   * Returns these restraints, with those jobs of stricter ones still resting that are not on a
   * broken server.
   */
  CooldownsAndBans sparing(CooldownsAndBans stricter, Collection<ServerEntry> broken) {
    Set<JobEntry> spared = new HashSet<>(stricter.resting);
    Set<ServerEntry> servers = new HashSet<>(broken);
    spared.removeIf(job -> servers.contains(job.destination()));
    return with(spared);
  }

  /** Returns the jobs that may be gone, or that something else wants where they are. */
  private static Set<JobEntry> lastResort(FleetContext context, Inventory inventory) {
    Set<JobEntry> silent = new HashSet<>();
    Set<JobEntry> jobs = new HashSet<>();
    boolean anyHeard = false;
    for (JobEntry job : inventory.jobs()) {
      boolean isSilent = inventory.jobWarnings().isSilent(job);
      anyHeard |= job.hasLoad() && !isSilent;
      if (isSilent && canRest(job)) {
        silent.add(job);
      }
      if (inventory.returns().restsUntil(job) > context.now() && canRest(job)) {
        jobs.add(job);
      }
    }
    // In a fleet without a feed of loads, silence tells no job from another.
    if (anyHeard) {
      jobs.addAll(silent);
    }
    return jobs;
  }

  private static List<CooldownsAndBans> passing(
      FleetContext context, Inventory inventory, MoveCommitments moves) {
    long now = context.now();
    long timeout = context.policy().planTimeout().toMillis();
    Map<Route, Integer> byRoute = new LinkedHashMap<>();
    Map<JobEntry, Integer> byJob = new HashMap<>();
    Map<String, Integer> byServer = new HashMap<>();
    Set<JobEntry> resting = cooling(context, inventory);
    Set<String> shunned = new HashSet<>();
    Set<Route> banned = new LinkedHashSet<>();
    for (MoveCommitments.FailedMove failure : moves.failures()) {
      if (failure.time() + TIMEOUTS_REMEMBERED * timeout <= now) {
        continue;
      }
      Route route = new Route(failure.job(), failure.server());
      int doublings = Math.min(MAX_DOUBLINGS, byRoute.merge(route, 1, Integer::sum) - 1);
      if (failure.time() + Math.min(timeout, FIRST_BAN_MILLIS << doublings) > now) {
        banned.add(route);
      }
      if (byJob.merge(failure.job(), 1, Integer::sum) >= SUSPICIOUS && canRest(failure.job())) {
        resting.add(failure.job());
      }
      if (byServer.merge(failure.server(), 1, Integer::sum) >= SUSPICIOUS) {
        shunned.add(failure.server());
      }
    }
    return List.of(
        new CooldownsAndBans(resting, shunned, byRoute.keySet()),
        new CooldownsAndBans(Set.of(), Set.of(), byRoute.keySet()),
        new CooldownsAndBans(Set.of(), Set.of(), banned));
  }

  private static Set<JobEntry> cooling(FleetContext context, Inventory inventory) {
    Set<JobEntry> cooling = new HashSet<>();
    long cooldown = context.policy().jobCooldown().toMillis();
    if (cooldown > 0) {
      for (JobEntry job : inventory.jobs()) {
        if (job.movedAfter(context.now() - cooldown) && canRest(job)) {
          cooling.add(job);
        }
      }
    }
    return cooling;
  }

  /** A job that must leave its server anyway would only make the strictest search hopeless. */
  private static boolean canRest(JobEntry job) {
    ServerEntry server = job.destination();
    return server != null && server.server().state().keepsJobs();
  }
}
