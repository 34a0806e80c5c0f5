package dev.minmove.fleet.advice;

import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A server with the jobs on it. */
record LoadedServer(Server server, List<Job> jobs) {
  /** Every server of a fleet in order, and the jobs that are on none. */
  record FleetLayout(List<LoadedServer> hosts, List<Job> unplaced) {
    static FleetLayout of(Problem problem) {
      Map<String, LoadedServer> hosts = new LinkedHashMap<>();
      for (Server server : problem.servers()) {
        hosts.put(server.id(), new LoadedServer(server, new ArrayList<>()));
      }
      List<Job> unplaced = new ArrayList<>();
      for (Job job : problem.jobs()) {
        LoadedServer host = hosts.get(job.server());
        (host == null ? unplaced : host.jobs).add(job);
      }
      return new FleetLayout(List.copyOf(hosts.values()), unplaced);
    }
  }

  String id() {
    return server.id();
  }

  boolean active() {
    return server.state() == ServerState.ACTIVE;
  }

  ExactSum load() {
    ExactSum load = new ExactSum();
    jobs.forEach(job -> load.add(job.load()));
    return load;
  }

  Server inState(ServerState state) {
    return server.withState(state);
  }
}
