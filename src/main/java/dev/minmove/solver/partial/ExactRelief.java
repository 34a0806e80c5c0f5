package dev.minmove.solver.partial;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.JobKind;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;

/**
 * Branch and bound for the least {@link Damage}, and then the least cost, with a few jobs free to
 * go among a few servers. Putting a job down never lessens either, so those of the jobs that are
 * down so far are a bound.
 */
final class ExactRelief {

  private final HarmlessAssignment state;
  private final Instance instance;
  private final Ledger ledger;
  private final WorkBudget budget;
  private final int[] jobs;
  private final int[][] options;
  private final int[] chosen;
  private final boolean[] sameAsLast;

  /** For a stranded job, more than all those of lower priority together. */
  private final long[] weight;

  /** The homes that may end overloaded. No other server can. */
  private final int[] watched;

  private final double[] overloads;
  private final int[] best;
  private long bestStranded = Long.MAX_VALUE;
  private double[] bestOverloads = {};
  private long bestBrokenRules;
  private long bestCost;
  private int gains;

  /**
   * Takes jobs that are not pinned. Each may stay where it is, go home, or go to one of the
   * servers.
   */
  ExactRelief(HarmlessAssignment state, int[] free, int[] servers, WorkBudget budget) {
    this.state = state;
    this.budget = budget;
    instance = state.instance();
    ledger = state.ledger();
    int[] bySize = Sorting.by(Sorting.by(free, instance::home), job -> -size(job, servers));
    jobs = Sorting.by(bySize, job -> instance.stranded(job) ? -1.0 * instance.priority(job) : 1e10);
    best = Arrays.stream(jobs).map(job -> state.servers()[job]).toArray();
    options = new int[jobs.length][];
    chosen = new int[jobs.length];
    sameAsLast = new boolean[jobs.length];
    weight = new long[jobs.length];
    watched =
        Arrays.stream(jobs).map(instance::home).filter(this::startsOverloaded).distinct().toArray();
    overloads = new double[watched.length * instance.resources()];
    long lower = 0;
    for (int i = jobs.length - 1; i >= 0; i--) {
      if (instance.stranded(jobs[i])) {
        boolean equal = lower > 0 && instance.priority(jobs[i]) == instance.priority(jobs[i + 1]);
        weight[i] = equal ? weight[i + 1] : lower + 1;
        lower += weight[i];
      }
    }
    for (int i = 0; i < jobs.length; i++) {
      options[i] = options(jobs[i], servers);
      sameAsLast[i] =
          i > 0
              && weight[i] == weight[i - 1]
              && instance.home(jobs[i]) == instance.home(jobs[i - 1])
              && new JobKind(instance, jobs[i]).equals(new JobKind(instance, jobs[i - 1]));
    }
    budget.spend(100 + (40L + servers.length) * jobs.length);
  }

  private double size(int job, int[] servers) {
    return servers.length == 0 ? 0 : ledger.share(job, servers[0]);
  }

  private boolean startsOverloaded(int server) {
    for (int r = 0; r < instance.resources() && server != Instance.NOWHERE; r++) {
      if (instance.homeLoad(server, r) > instance.capacity(server, r)) {
        return !instance.isDown(server);
      }
    }
    return false;
  }

  /** A stranded job tries its home last, and any other first. */
  private int[] options(int job, int[] servers) {
    IntList list = new IntList();
    if (!instance.stranded(job)) {
      list.add(instance.home(job));
    }
    for (int server : servers) {
      if (server != instance.home(job) && instance.allows(job, server)) {
        list.add(server);
      }
    }
    if (instance.stranded(job)) {
      list.add(instance.home(job));
    }
    return list.toArray();
  }

  /** Leaves the jobs in the best places found; returns whether they are better than before. */
  boolean improve() {
    Arrays.stream(jobs).forEach(state::lift);
    long stranded = 0;
    long conflicts = 0;
    long cost = 0;
    for (int i = 0; i < jobs.length; i++) {
      conflicts += put(i, best[i]);
      stranded += strandedBy(i, best[i]);
      cost += costOf(i, best[i]);
    }
    keep(stranded, conflicts, cost);
    Arrays.stream(jobs).forEach(state::lift);
    gains = 0;
    search(0, 0, 0, 0);
    for (int i = 0; i < jobs.length; i++) {
      state.put(jobs[i], best[i]);
    }
    return gains > 0;
  }

  private void search(int depth, long stranded, long conflicts, long cost) {
    if (!beatsBest(stranded, conflicts, cost)) {
      return;
    }
    if (depth == jobs.length) {
      keep(stranded, conflicts, cost);
      return;
    }
    int[] servers = options[depth];
    // Of two interchangeable jobs, the second need not try what comes before the first one's place.
    int first = sameAsLast[depth] ? chosen[depth - 1] : 0;
    for (int i = first; i < servers.length && !budget.exhausted(); i++) {
      if (state.mayPut(jobs[depth], servers[i])) {
        chosen[depth] = i;
        search(
            depth + 1,
            stranded + strandedBy(depth, servers[i]),
            conflicts + put(depth, servers[i]),
            cost + costOf(depth, servers[i]));
        state.lift(jobs[depth]);
        budget.spend(4 + instance.resources() + overloads.length / 2);
      }
    }
  }

  /** Returns the conflicts that it adds. */
  private int put(int depth, int server) {
    int before = state.conflicts(server);
    state.put(jobs[depth], server);
    return state.conflicts(server) - before;
  }

  private long strandedBy(int depth, int server) {
    return server == instance.home(jobs[depth]) ? weight[depth] : 0;
  }

  private long costOf(int depth, int server) {
    return server == instance.home(jobs[depth]) ? 0 : instance.cost(jobs[depth]);
  }

  private boolean beatsBest(long stranded, long conflicts, long cost) {
    if (stranded != bestStranded) {
      return stranded < bestStranded;
    }
    int order = Arrays.compare(overloads, 0, measure(), bestOverloads, 0, bestOverloads.length);
    order = order != 0 ? order : Long.compare(brokenRules(conflicts), bestBrokenRules);
    return order != 0 ? order < 0 : cost < bestCost;
  }

  private long brokenRules(long conflicts) {
    return conflicts + ledger.spread().surplus();
  }

  /** Lists the overloads, worst first, and returns their number. */
  private int measure() {
    int count = 0;
    for (int server : watched) {
      for (int r = 0; r < instance.resources(); r++) {
        if (ledger.free(server, r) < 0) {
          double share = instance.overloadShare(ledger, server, r);
          int place = count++;
          for (; place > 0 && overloads[place - 1] < share; place--) {
            overloads[place] = overloads[place - 1];
          }
          overloads[place] = share;
        }
      }
    }
    return count;
  }

  private void keep(long stranded, long conflicts, long cost) {
    bestStranded = stranded;
    bestOverloads = Arrays.copyOf(overloads, measure());
    bestBrokenRules = brokenRules(conflicts);
    bestCost = cost;
    Arrays.setAll(best, i -> state.servers()[jobs[i]]);
    gains++;
  }
}
