package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A fleet solved with a mix of servers added.
 *
 * @param used those of the added servers that the repair sends a job to
 */
record ScaleOutTrial(Problem grown, Repair repair, ServerMix used) {
  static ScaleOutTrial run(
      Problem problem, ServerMix mix, ServerTypeCatalogue catalogue, AdviceWorkBudget allowance) {
    String prefix = unusedPrefix(problem);
    List<Server> servers = new ArrayList<>(problem.servers());
    Map<String, Integer> unused = new HashMap<>();
    for (int index = 0; index < catalogue.count(); index++) {
      ServerType type = catalogue.type(index);
      for (int i = 0; i < mix.count(index); i++) {
        String id = prefix + (unused.size() + 1);
        servers.add(new Server(id, type.capacity(), ServerState.ACTIVE, type.labels()));
        unused.put(id, index);
      }
    }
    Problem grown = unused.isEmpty() ? problem : problem.withServers(servers);
    Repair repair = allowance.solve(grown);
    ServerMix used = ServerMix.none(catalogue);
    for (Move move : repair.moves()) {
      Integer type = unused.remove(move.to());
      used = type == null ? used : used.plus(type, 1);
    }
    return new ScaleOutTrial(grown, repair, used);
  }

  private static String unusedPrefix(Problem problem) {
    String prefix = "new-";
    while (startsAnId(prefix, problem)) {
      prefix = "new-" + prefix;
    }
    return prefix;
  }

  private static boolean startsAnId(String prefix, Problem problem) {
    return problem.servers().stream().anyMatch(server -> server.id().startsWith(prefix));
  }

  boolean repaired() {
    return repair.status().repairsEverything();
  }

  UnplacedJobs leftovers(ServerTypeCatalogue catalogue) {
    return new UnplacedJobs(LoadedServer.Layout.after(grown, repair.moves()), catalogue);
  }
}
