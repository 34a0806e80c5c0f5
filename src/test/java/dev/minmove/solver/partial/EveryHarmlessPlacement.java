package dev.minmove.solver.partial;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The best partial repair by enumeration, worked out from the problem as given. */
final class EveryHarmlessPlacement {
  /** Less is better, in the order of the components. The lists have the worst first. */
  record Outcome(List<Double> stranded, List<Double> overloads, int brokenRules, long cost) {
    static final Comparator<Outcome> BY_DAMAGE =
        Comparator.comparing(Outcome::stranded, Outcome::compare)
            .thenComparing(Outcome::overloads, Outcome::compare)
            .thenComparingInt(Outcome::brokenRules);

    private static int compare(List<Double> some, List<Double> others) {
      return Arrays.compare(some.toArray(Double[]::new), others.toArray(Double[]::new));
    }
  }

  private final List<Server> servers;
  private final List<Job> jobs;
  private final int[] homes;
  private Outcome best;

  EveryHarmlessPlacement(Problem problem) {
    servers = problem.servers();
    jobs = problem.jobs();
    homes = places(problem);
  }

  private int[] places(Problem placed) {
    List<String> ids = servers.stream().map(Server::id).toList();
    return placed.jobs().stream()
        .mapToInt(job -> job.server() == null ? -1 : ids.indexOf(job.server()))
        .toArray();
  }

  Outcome best() {
    best = of(homes);
    enumerate(homes.clone(), 0);
    return best;
  }

  /**
   * Returns the outcome of the same fleet with its jobs elsewhere; null if getting there is
   * harmful.
   */
  Outcome of(Problem placed) {
    return of(places(placed));
  }

  private void enumerate(int[] places, int job) {
    if (job == places.length) {
      Outcome outcome = of(places);
      if (outcome != null
          && Outcome.BY_DAMAGE.thenComparingLong(Outcome::cost).compare(outcome, best) < 0) {
        best = outcome;
      }
      return;
    }
    enumerate(places, job + 1);
    for (int server = 0; server < servers.size(); server++) {
      boolean held = jobs.get(job).pinned() && homes[job] >= 0;
      if (!held && server != homes[job] && servers.get(server).state() == ServerState.ACTIVE) {
        places[job] = server;
        enumerate(places, job + 1);
      }
    }
    places[job] = homes[job];
  }

  private Outcome of(int[] places) {
    List<Double> stranded = new ArrayList<>();
    long cost = 0;
    for (int job = 0; job < places.length; job++) {
      cost += places[job] == homes[job] ? 0 : jobs.get(job).moveCost();
      if (places[job] < 0 || servers.get(places[job]).state() == ServerState.DOWN) {
        stranded.add((double) jobs.get(job).priority());
      }
    }
    List<Double> overloads = new ArrayList<>();
    int brokenRules = 0;
    for (int server = 0; server < servers.size(); server++) {
      int broken =
          servers.get(server).state() == ServerState.DOWN ? 0 : check(server, places, overloads);
      if (broken < 0) {
        return null;
      }
      brokenRules += broken;
    }
    stranded.sort(Comparator.reverseOrder());
    overloads.sort(Comparator.reverseOrder());
    return new Outcome(stranded, overloads, brokenRules, cost);
  }

  /**
   * Adds a server's overloads and returns its broken rules, or -1 if an arrival has a part in any.
   */
  private int check(int server, int[] places, List<Double> overloads) {
    Server host = servers.get(server);
    int[] here = IntStream.range(0, places.length).filter(job -> places[job] == server).toArray();
    Map<String, Long> loads = new TreeMap<>();
    Map<String, Integer> groups = new HashMap<>();
    for (int job : here) {
      jobs.get(job)
          .load()
          .toThousandths()
          .forEach((name, load) -> loads.merge(name, load, Long::sum));
      groups.merge(jobs.get(job).antiAffinity(), 1, Integer::sum);
    }
    groups.remove(null);
    int before = overloads.size();
    loads.forEach(
        (name, load) -> {
          long capacity = host.capacity().thousandths(name);
          if (load > capacity) {
            overloads.add((load - capacity) / Math.max(1e-30, (double) capacity));
          }
        });
    int broken = groups.values().stream().mapToInt(size -> size - 1).sum();
    for (int job : here) {
      boolean stays =
          host.state().keepsJobs()
              && host.labels().entrySet().containsAll(jobs.get(job).requires().entrySet());
      broken += stays ? 0 : 1;
      boolean harms =
          !stays
              || overloads.size() > before
              || groups.getOrDefault(jobs.get(job).antiAffinity(), 1) > 1;
      if (homes[job] != server && harms) {
        return -1;
      }
    }
    return broken;
  }
}
