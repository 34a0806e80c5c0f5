package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.solver.Job;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.rules.Rules;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lets a stopped job start again where it is, although its server would not let it in. The solver
 * sees such a job as one without a place, and its cordoned server as an open one with a taint that
 * only the server's own stopped jobs tolerate.
 */
final class RestartRights {
  private final FleetContext context;
  private final Set<ServerEntry> reopened = new HashSet<>();

  /** Overcommitted servers on which a stopped job has grown too large to enter. */
  private final Set<ServerEntry> outgrown = new HashSet<>();

  RestartRights(FleetContext context, Inventory inventory) {
    this.context = context;
    for (JobEntry job : inventory.health().stopped()) {
      ServerEntry home = job.server();
      if (home != null && Rules.isOversized(job.load(), home.server())) {
        outgrown.add(home);
      }
      if (home != null
          && home.server().state() == ServerState.CORDONED
          && inventory.health().takesRestarts(home)) {
        reopened.add(home);
      }
    }
  }

  /** Returns a server as the solver is to see it. */
  Server of(ServerEntry entry) {
    Server server =
        outgrown.contains(entry)
            ? ResizedServers.plain(entry.server(), entry.usable())
            : entry.server();
    return reopened.contains(entry)
        ? server
            .withState(ServerState.ACTIVE)
            .withTaints(joined(server.taints(), List.of("cordon of " + server.id())))
        : server;
  }

  /** Returns whether any job at all may arrive on a server. */
  boolean isOpen(ServerEntry entry) {
    return entry.server().state() == ServerState.ACTIVE || reopened.contains(entry);
  }

  /** Returns a job as the solver is to see it. */
  Job of(JobEntry entry, Job job) {
    ServerEntry home = entry.server();
    if (!entry.isStopped() || home == null || context.isEngineOne()) {
      return job;
    }
    // Whatever way it would have chosen, it is stopped by now.
    Job stopped = job.withMigration(null);
    return job.server() == null
        ? stopped.withTolerates(joined(job.tolerates(), of(home).taints()))
        : stopped;
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
