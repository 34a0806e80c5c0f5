package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Builds fleets for the advice tests. A job goes on the server added last. */
final class AdviceFleets {
  static final SolveOptions OPTIONS = SolveOptions.within(Duration.ofMillis(500));

  private final List<Server> servers = new ArrayList<>();
  private final List<Job> jobs = new ArrayList<>();

  AdviceFleets server(String id, long capacity, long... loads) {
    server(new Server(id, Resources.of(capacity)));
    for (long load : loads) {
      job(Resources.of(load), false, 1, null, Map.of());
    }
    return this;
  }

  AdviceFleets server(Server server) {
    servers.add(server);
    return this;
  }

  AdviceFleets job(
      Resources load, boolean pinned, int cost, String group, Map<String, String> requires) {
    String home = servers.get(servers.size() - 1).id();
    jobs.add(new Job("job-" + jobs.size(), load, home, pinned, cost, group, requires));
    return this;
  }

  Problem problem() {
    return new Problem(servers, jobs);
  }

  /** Servers of cpu 100 and mem 100, each with jobs whose loads average {@code meanLoad}. */
  static Problem uniform(int servers, int jobsEach, int meanLoad, long seed) {
    Random random = new Random(seed);
    Resources capacity = Resources.of("cpu", 100).and("mem", 100);
    AdviceFleets fleet = new AdviceFleets();
    for (int server = 0; server < servers; server++) {
      fleet.server(new Server("s" + server, capacity));
      for (int job = 0; job < jobsEach; job++) {
        long cpu = 1L + random.nextInt(2 * meanLoad - 1);
        long mem = 1L + random.nextInt(2 * meanLoad - 1);
        fleet.job(capacity.withThousandths(1000 * cpu, 1000 * mem), false, 1, null, Map.of());
      }
    }
    return fleet.problem();
  }

  static Problem with(Problem problem, List<ScaleOut.Addition> additions) {
    List<Server> servers = new ArrayList<>(problem.servers());
    for (ScaleOut.Addition addition : additions) {
      ServerType type = addition.type();
      for (int i = 0; i < addition.count(); i++) {
        String id = "added-" + servers.size();
        servers.add(type.toServer(id));
      }
    }
    return problem.withServers(servers);
  }

  static Problem draining(Problem problem, List<String> ids) {
    return problem.withServers(
        problem.servers().stream()
            .map(
                server ->
                    ids.contains(server.id()) ? server.withState(ServerState.DRAINING) : server)
            .toList());
  }
}
