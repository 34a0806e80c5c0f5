package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.state.FleetContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a search is to leave alone for the time being, because of cooldowns and failed moves.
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
   */
  static List<CooldownsAndBans> ladder(
      FleetContext context, Inventory inventory, MoveCommitments moves) {
    long now = context.now();
    long timeout = context.policy().planTimeout().toMillis();
    Map<Route, Integer> byRoute = new LinkedHashMap<>();
    Map<JobEntry, Integer> byJob = new HashMap<>();
    Map<String, Integer> byServer = new HashMap<>();
    Set<JobEntry> resting = cooling(context, inventory);
    Set<String> shunned = new HashSet<>();
    Set<Route> banned = new LinkedHashSet<>();
    for (MoveCommitments.Failure failure : moves.failures()) {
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
    return Stream.of(
            new CooldownsAndBans(resting, shunned, byRoute.keySet()),
            new CooldownsAndBans(Set.of(), Set.of(), byRoute.keySet()),
            new CooldownsAndBans(Set.of(), Set.of(), banned))
        .distinct()
        .toList();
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
