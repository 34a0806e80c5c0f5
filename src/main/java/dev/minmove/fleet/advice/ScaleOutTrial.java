package dev.minmove.fleet.advice;

import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Server;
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
    Problem grown = grow(problem, mix.additions(catalogue));
    Map<String, Integer> unused = new HashMap<>();
    for (int type = 0; type < catalogue.count(); type++) {
      for (int i = 0; i < mix.count(type); i++) {
        unused.put(grown.servers().get(problem.servers().size() + unused.size()).id(), type);
      }
    }
    Repair repair = allowance.solve(grown);
    ServerMix used = ServerMix.none(catalogue);
    for (Move move : repair.moves()) {
      Integer type = unused.remove(move.to());
      used = type == null ? used : used.plus(type, 1);
    }
    return new ScaleOutTrial(grown, repair, used);
  }

  /** Returns a fleet with these servers after its own. */
  static Problem grow(Problem problem, List<ScaleOut.Addition> additions) {
    String prefix = unusedPrefix(problem);
    List<Server> servers = new ArrayList<>(problem.servers());
    for (ScaleOut.Addition addition : additions) {
      for (int i = 0; i < addition.count(); i++) {
        servers.add(
            addition.type().toServer(prefix + (servers.size() - problem.servers().size() + 1)));
      }
    }
    return additions.isEmpty() ? problem : problem.withServers(servers);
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

  UnplacedJobs unplaced(ServerTypeCatalogue catalogue) {
    return new UnplacedJobs(grown.after(repair.moves()), catalogue);
  }
}
