package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.solver.Job;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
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

  RestartRights(FleetContext context, Inventory inventory) {
    this.context = context;
    for (JobEntry job : inventory.health().stopped()) {
      ServerEntry home = job.server();
      if (home != null
          && home.server().state() == ServerState.CORDONED
          && inventory.health().takesRestarts(home)) {
        reopened.add(home);
      }
    }
  }

  /** Returns a server as the solver is to see it. */
  Server of(ServerEntry entry) {
    Server server = entry.server();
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
    return entry.isStopped() && home != null && job.server() == null && !context.isEngineOne()
        ? job.withTolerates(joined(job.tolerates(), of(home).taints()))
        : job;
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
