package dev.minmove.solver.engine;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Ledger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The part of a fleet that a partial repair does repair, as a problem of its own. */
final class RepairedPart {
  private final int[] partial;
  private final IntList jobs = new IntList();
  private final Instance instance;

  /** Leaves out the jobs that are stuck, and closes the servers that they are stuck on. */
  RepairedPart(Instance whole, int[] partial) {
    this.partial = partial;
    Ledger end = Ledger.at(whole, partial);
    boolean[] broken = new boolean[whole.servers()];
    for (int job = 0; job < partial.length; job++) {
      int server = partial[job];
      if (server != Instance.NOWHERE && (!end.legal(server) || end.crowded(job, server))) {
        broken[server] = true;
      }
    }
    List<Server> servers = new ArrayList<>(whole.problem().servers());
    for (int server = 0; server < servers.size(); server++) {
      if (broken[server]) {
        servers.set(server, servers.get(server).withState(ServerState.DOWN));
      }
    }
    List<Job> kept = new ArrayList<>();
    for (int job = 0; job < partial.length; job++) {
      if (partial[job] != Instance.NOWHERE && !broken[partial[job]]) {
        jobs.add(job);
        Job given = whole.problem().jobs().get(job);
        String home =
            whole.home(job) == Instance.NOWHERE ? null : servers.get(whole.home(job)).id();
        kept.add(Objects.equals(home, given.server()) ? given : given.withServer(home));
      }
    }
    instance = whole.derive(new Problem(servers, kept, whole.problem().groups()));
  }

  Instance instance() {
    return instance;
  }

  /** Returns the partial repair as a full repair of the remainder. */
  int[] repair() {
    return IntStream.range(0, jobs.size()).map(job -> partial[jobs.get(job)]).toArray();
  }

  /** Returns a repair of the remainder as a partial repair of the whole fleet. */
  int[] inWholeFleet(int[] repair) {
    int[] target = partial.clone();
    for (int job = 0; job < repair.length; job++) {
      target[jobs.get(job)] = repair[job];
    }
    return target;
  }
}
