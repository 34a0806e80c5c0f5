package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.fleet.inventory.Usage;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * States the fleet as problems for the solver and the verifier. Jobs on unknown servers are in none
 * of them. Except in the snapshot, a job with no load stays where it is, and a server whose
 * overload is not yet due keeps its jobs and takes none.
 */
public final class Problems {
  private final Inventory inventory;
  private final MoveCommitments moves;

  public Problems(Inventory inventory, MoveCommitments moves) {
    this.inventory = inventory;
    this.moves = moves;
  }

  /** Returns the fleet as it has been described. */
  public Problem snapshot() {
    return build(
        ServerEntry::server, job -> job.toJob(job.server(), job.rules().pinned()), List.of());
  }

  /** Returns the fleet as it stands, bound by no plan, with every overload due. */
  Problem present(double fraction, double trigger) {
    return build(
        entry -> {
          Server server = entry.server();
          Usage load = entry.now().load();
          boolean hot = load.exceeds(server.capacity(), Math.min(1, trigger));
          return resized(server, fraction, hot ? null : load);
        },
        job -> placed(job, job.server(), false),
        List.of());
  }

  /** Returns what a lower bound is about: the fleet as it stands, bound by no plan or restraint. */
  Problem unbound(LoadGoal goal) {
    return unbound(server -> sized(server, goal, server.after()));
  }

  /**
   * Returns the tightest goal that a full repair meets. Whatever goal it was made for, a repair of
   * this problem would have met that goal too.
   */
  Problem unbound(double fraction, Forecast outcome) {
    return unbound(
        server ->
            isTolerated(server)
                ? tolerated(server)
                : resized(server.server(), fraction, outcome.of(server).load()));
  }

  private Problem unbound(Function<ServerEntry, Server> servers) {
    return build(
        servers, job -> placed(job, job.isStopped() ? null : job.server(), false), List.of());
  }

  /**
   * Returns what is left to repair once the open moves are made.
   *
   * @param staying stopped jobs that are to count as on their servers; the others need a place
   */
  Problem remaining(LoadGoal goal, CooldownsAndBans restraints, Set<JobEntry> staying) {
    PlaceholderJobs phantoms = new PlaceholderJobs(inventory, moves.holds());
    Function<JobEntry, @Nullable ServerEntry> place =
        job -> staying.contains(job) ? job.server() : job.destination();
    phantoms.ban(restraints.banned(), place, staying);
    return build(
        entry -> {
          Server server = sized(entry, goal, phantoms.withHolds(entry));
          boolean closed =
              phantoms.isFull(entry)
                  || (phantoms.holdsRoom(entry) && inventory.health().isLoadDue(entry))
                  || restraints.shunned().contains(entry.id());
          return closed ? cordoned(server) : server;
        },
        job -> {
          boolean frozen = moves.isFrozen(job);
          if (frozen && job.destination() == null) {
            return null;
          }
          boolean fixed = frozen || moves.isMoving(job) || restraints.resting().contains(job);
          return phantoms.withBanGroup(job, placed(job, place.apply(job), fixed));
        },
        phantoms.jobs(entry -> !inventory.health().isLoadDue(entry)));
  }

  /** Returns what a plan with these moves must be safe in: real places and real capacities. */
  Problem real(List<Move> planned) {
    PlaceholderJobs phantoms = new PlaceholderJobs(inventory, moves.holds());
    Set<String> leaving = new HashSet<>();
    planned.stream().filter(move -> move.from() != null).forEach(move -> leaving.add(move.job()));
    return build(
        entry -> {
          Server server = sized(entry, LoadGoal.CAPACITY, entry.after());
          return phantoms.isFull(entry) ? cordoned(server) : server;
        },
        job -> {
          boolean needsStart = job.isStopped() && !leaving.contains(job.id());
          return placed(job, needsStart ? null : job.server(), moves.isFrozen(job));
        },
        phantoms.jobs(entry -> true));
  }

  private static @Nullable Job placed(JobEntry job, @Nullable ServerEntry on, boolean fixed) {
    return on == null && !job.hasLoad()
        ? null
        : job.toJob(on, fixed || job.rules().pinned() || !job.hasLoad());
  }

  private Server sized(ServerEntry entry, LoadGoal goal, ServerOccupancy kept) {
    if (isTolerated(entry)) {
      return tolerated(entry);
    }
    boolean due = inventory.health().isLoadDue(entry);
    return resized(entry.server(), goal.fractionFor(entry.id()), due ? null : kept.load());
  }

  private boolean isTolerated(ServerEntry entry) {
    return !inventory.health().isLoadDue(entry)
        && entry.after().load().exceeds(entry.server().capacity(), 1);
  }

  private static Server tolerated(ServerEntry entry) {
    Server server = entry.server();
    Map<String, Long> capacity = server.capacity().toThousandths();
    entry
        .after()
        .load()
        .toResources()
        .toThousandths()
        .forEach((name, load) -> capacity.merge(name, load, Math::max));
    return cordoned(server.withCapacity(Resources.ofThousandths(capacity)));
  }

  /** Returns a server cut down to a fraction, but not below a load that it may keep. */
  private static Server resized(Server server, double fraction, @Nullable Usage kept) {
    if (fraction == 1) {
      return server;
    }
    Resources capacity = server.capacity();
    long[] amounts = new long[capacity.size()];
    for (int i = 0; i < amounts.length; i++) {
      long whole = capacity.thousandths(i);
      long least = kept == null ? 0 : Math.min(whole, kept.thousandths(capacity.name(i)));
      amounts[i] = Math.max(least, Usage.share(whole, fraction));
    }
    return server.withCapacity(capacity.withThousandths(amounts));
  }

  private static Server cordoned(Server server) {
    return server.state() == ServerState.ACTIVE ? server.withState(ServerState.CORDONED) : server;
  }

  private Problem build(
      Function<ServerEntry, Server> asServer,
      Function<JobEntry, @Nullable Job> asJob,
      List<Job> phantoms) {
    List<Server> servers = new ArrayList<>(inventory.knownServers());
    for (ServerEntry server : inventory.servers()) {
      if (server.isKnown()) {
        servers.add(asServer.apply(server));
      }
    }
    List<Job> jobs = new ArrayList<>(inventory.jobs().size() + phantoms.size());
    for (JobEntry entry : inventory.jobs()) {
      ServerEntry server = entry.server();
      Job job = server == null || server.isKnown() ? asJob.apply(entry) : null;
      if (job != null) {
        jobs.add(job);
      }
    }
    jobs.addAll(phantoms);
    return new Problem(servers, jobs);
  }
}
