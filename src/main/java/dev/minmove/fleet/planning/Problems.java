package dev.minmove.fleet.planning;

import static dev.minmove.fleet.planning.ResizedServers.cordoned;
import static dev.minmove.fleet.planning.ResizedServers.resized;
import static dev.minmove.fleet.planning.ResizedServers.tolerated;
import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.Thresholds;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.planning.CooldownsAndBans.Route;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * States the fleet as problems for the solver and the verifier. Jobs on unknown servers are in none
 * of them, and a server of unknown capacity is cordoned and just holds its jobs. Except in the
 * snapshot, a job with no load stays where it is, and a server whose overload is not yet due keeps
 * its jobs and takes none.
 */
public final class Problems {
  private final FleetContext context;
  private final Inventory inventory;
  private final MoveCommitments moves;

  Problems(FleetContext context, Inventory inventory, MoveCommitments moves) {
    this.context = context;
    this.inventory = inventory;
    this.moves = moves;
  }

  /** Returns the fleet as it has been described. */
  public Problem snapshot() {
    return build(
        entry -> lacksCapacity(entry) ? tolerated(entry.server(), entry.now()) : entry.server(),
        job -> job.toJob(job.server(), job.rules().pinned()),
        List.of());
  }

  /** Returns the fleet as it stands, bound by no plan, with every overload due. */
  Problem present(LoadGoal goal) {
    Thresholds trigger = context.policy().triggerAt().min(LoadGoal.WHOLE);
    return build(
        entry -> {
          Server server = entry.server();
          boolean hot = entry.now().isAbove(trigger);
          return lacksCapacity(entry)
              ? tolerated(server, entry.now())
              : resized(server, goal.fractions(), hot ? null : entry.now());
        },
        job -> placed(job, job.server(), false),
        List.of());
  }

  /** Returns what a lower bound is about: the fleet as it stands, bound by no plan or restraint. */
  Problem unbound(LoadGoal goal) {
    RestartRights rights = new RestartRights(context, inventory);
    return unbound(rights, entry -> sized(entry, rights.of(entry), goal, entry.after()));
  }

  /**
   * Returns the tightest goal that a full repair meets. Whatever goal it was made for, a repair of
   * this problem would have met that goal too.
   */
  Problem unbound(LoadGoal goal, Forecast outcome) {
    RestartRights rights = new RestartRights(context, inventory);
    return unbound(
        rights,
        entry ->
            isTolerated(entry)
                ? tolerated(entry.server(), entry.after())
                : resized(rights.of(entry), goal.fractions(), outcome.of(entry)));
  }

  private Problem unbound(RestartRights rights, Function<ServerEntry, Server> servers) {
    return build(
        servers,
        job -> placed(rights, job, job.isStopped() ? null : job.server(), false),
        List.of());
  }

  /**
   * Returns what advice is about. A server of unknown capacity is no model for new ones and cannot
   * be spared, so it is left out with the jobs that it keeps.
   */
  Problem toAdviseOn() {
    Problem all = unbound(LoadGoal.CAPACITY);
    Set<String> leftOut = new HashSet<>();
    List<Server> servers = new ArrayList<>();
    for (Server server : all.servers()) {
      if (!lacksCapacity(requireNonNull(inventory.server(server.id())))) {
        servers.add(server);
      } else if (server.state().keepsJobs()) {
        leftOut.add(server.id());
      } else {
        servers.add(server.withCapacity(Resources.NONE));
      }
    }
    return problem(
        servers, all.jobs().stream().filter(job -> !leftOut.contains(job.server())).toList());
  }

  /** Returns the fleet as it will be once the planned moves are made. */
  Problem planned() {
    return build(
        entry -> sized(entry, entry.server(), LoadGoal.CAPACITY, entry.after()),
        job -> placed(job, job.destination(), false),
        List.of());
  }

  /**
   * Returns what is left to repair once the open moves are made.
   *
   * @param staying stopped jobs that are to count as on their servers; the others need a place
   */
  Problem remaining(LoadGoal goal, CooldownsAndBans restraints, Set<JobEntry> staying) {
    RestartRights rights = new RestartRights(context, inventory);
    PlaceholderJobs held = new PlaceholderJobs(inventory, moves.holds(), rights::isOpen);
    Map<JobEntry, List<String>> bans =
        restraints.banned().stream()
            .collect(
                Collectors.groupingBy(
                    Route::job, Collectors.mapping(Route::server, Collectors.toList())));
    MembersInDoubt doubts = new MembersInDoubt(inventory, moves);
    Problem problem =
        build(
            entry -> {
              Server server = sized(entry, rights.of(entry), goal, held.withHolds(entry));
              boolean closed =
                  held.isFull(entry)
                      || held.clashesWithStopped(entry)
                      || (held.holdsRoom(entry) && inventory.health().isLoadDue(entry))
                      || restraints.shunned().contains(entry.id());
              return closed ? cordoned(server) : server;
            },
            entry -> {
              boolean frozen = moves.isFrozen(entry);
              if (frozen && entry.destination() == null) {
                return null;
              }
              boolean fixed =
                  frozen
                      || moves.isMoving(entry)
                      || restraints.resting().contains(entry)
                      || doubts.fixes(entry);
              Job job =
                  placed(
                      rights,
                      entry,
                      staying.contains(entry) ? entry.server() : entry.destination(),
                      fixed);
              List<String> banned = bans.isEmpty() ? null : bans.get(entry);
              return job == null
                  ? null
                  : forbidding(
                      banned == null ? job : bannedFrom(job, banned), doubts.barred(entry));
            },
            held.jobs(entry -> !inventory.health().isLoadDue(entry)));
    return problem.groups().isEmpty()
        ? problem
        : problem.withGroups(problem.groups().stream().map(doubts::of).toList());
  }

  /**
   * Returns whether a withdrawn move may yet take a stopped job's place in a quota of its server.
   */
  boolean isSeatHeld(JobEntry stopped) {
    ServerEntry home = stopped.server();
    PlaceholderJobs held =
        new PlaceholderJobs(inventory, moves.holds(), entry -> entry.equals(home));
    return home != null && held.takesSeatOf(stopped, home);
  }

  /** A ban keeps a job out of a server, and never drives it from the one that it is on. */
  private static Job bannedFrom(Job job, List<String> servers) {
    List<String> ids = servers.stream().filter(server -> !server.equals(job.server())).toList();
    return ids.isEmpty() ? job : forbidding(job, Map.of(Server.ID_LABEL, ids));
  }

  private static Job forbidding(Job job, Map<String, List<String>> more) {
    if (more.isEmpty()) {
      return job;
    }
    Map<String, List<String>> forbids = new HashMap<>(job.forbids());
    more.forEach(
        (label, values) ->
            forbids.merge(
                label,
                values,
                (own, added) -> Stream.concat(own.stream(), added.stream()).toList()));
    return job.withForbids(forbids);
  }

  /**
   * Returns what a plan with these moves must be safe in: real places and real capacities. To start
   * a stopped job where it is changes nothing for its groups, so a job without load has its seat
   * there.
   */
  Problem real(List<Move> planned) {
    RestartRights rights = new RestartRights(context, inventory);
    PlaceholderJobs held = new PlaceholderJobs(inventory, moves.holds(), rights::isOpen);
    List<Job> placeholders = new ArrayList<>(held.jobs(entry -> true));
    Set<String> ids = new HashSet<>();
    Set<String> leaving = new HashSet<>();
    for (Move move : planned) {
      JobEntry job = inventory.job(move.job());
      if (move.from() != null) {
        leaving.add(move.job());
      } else if (job != null && job.isStopped() && !job.rules().groups().isEmpty()) {
        String id = PlaceholderJobs.unusedId(inventory, job.id() + " (started again)", ids);
        placeholders.add(
            new Job(id, Resources.NONE, move.to())
                .withPinned(true)
                .withGroups(job.rules().groups()));
      }
    }
    return build(
        entry -> {
          Server server = sized(entry, rights.of(entry), LoadGoal.CAPACITY, entry.after());
          return held.isFull(entry) ? cordoned(server) : server;
        },
        entry -> {
          boolean needsStart = entry.isStopped() && !leaving.contains(entry.id());
          Job job =
              placed(rights, entry, needsStart ? null : entry.server(), moves.isFrozen(entry));
          return job != null && needsStart ? job.withGroups(List.of()) : job;
        },
        placeholders);
  }

  private static @Nullable Job placed(
      RestartRights rights, JobEntry entry, @Nullable ServerEntry on, boolean fixed) {
    Job job = placed(entry, on, fixed);
    return job == null ? null : rights.of(entry, job);
  }

  private static @Nullable Job placed(JobEntry job, @Nullable ServerEntry on, boolean fixed) {
    return on == null && !job.hasLoad()
        ? null
        : job.toJob(on, fixed || job.rules().pinned() || !job.hasLoad());
  }

  private Server sized(ServerEntry entry, Server server, LoadGoal goal, ServerOccupancy kept) {
    if (lacksCapacity(entry)) {
      return tolerated(tolerated(entry.server(), entry.now()), entry.after());
    }
    if (isTolerated(entry)) {
      return tolerated(entry.server(), entry.after());
    }
    boolean due = inventory.health().isLoadDue(entry);
    return resized(server, goal.fractionsFor(entry.id()), due ? null : kept);
  }

  private boolean lacksCapacity(ServerEntry entry) {
    return inventory.health().lacksCapacity(entry);
  }

  private boolean isTolerated(ServerEntry entry) {
    return lacksCapacity(entry)
        || (!inventory.health().isLoadDue(entry) && entry.after().isOverloaded());
  }

  private Problem build(
      Function<ServerEntry, Server> asServer,
      Function<JobEntry, @Nullable Job> asJob,
      List<Job> placeholders) {
    List<Server> servers = new ArrayList<>(inventory.knownServers());
    for (ServerEntry server : inventory.servers()) {
      if (server.isKnown()) {
        servers.add(asServer.apply(server));
      }
    }
    List<Job> jobs = new ArrayList<>(inventory.jobs().size() + placeholders.size());
    for (JobEntry entry : inventory.jobs()) {
      ServerEntry server = entry.server();
      Job job = server == null || server.isKnown() ? asJob.apply(entry) : null;
      if (job != null) {
        jobs.add(job);
      }
    }
    jobs.addAll(placeholders);
    return problem(servers, jobs);
  }

  private Problem problem(List<Server> servers, List<Job> jobs) {
    List<Group> groups = new ArrayList<>();
    inventory.groups().all().forEach(entry -> groups.add(entry.group()));
    return new Problem(servers, jobs, groups);
  }
}
