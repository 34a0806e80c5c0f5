package dev.minmove.solver.bound;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;

/**
 * The least cost of the jobs that must leave one server, wherever they go. Each move leaves one
 * server, so these costs add up to a bound for the fleet.
 */
public final class OverloadBound {
  private static final int MAX_STEPS = 4_000;

  private final Instance instance;
  private final WorkBudget budget;
  private final long[] over;
  private final long[] roomBesidePins;
  private final int[] jobs;
  private final double[][] bestRateFrom;
  private long cheapest = Long.MAX_VALUE;
  private int stepsLeft = MAX_STEPS;

  private OverloadBound(
      Instance instance, WorkBudget budget, long[] over, long[] roomBesidePins, int[] candidates) {
    this.roomBesidePins = roomBesidePins;
    this.instance = instance;
    this.budget = budget;
    this.over = over;
    jobs = Sorting.by(candidates, job -> -shareOfOverload(job) / instance.cost(job));
    bestRateFrom = new double[over.length][jobs.length + 1];
    for (int r = 0; r < over.length; r++) {
      for (int i = jobs.length - 1; i >= 0; i--) {
        bestRateFrom[r][i] = Math.max(bestRateFrom[r][i + 1], rate(jobs[i], r));
      }
    }
  }

  /** Returns the bound for one server. It means nothing if pins keep the server broken. */
  public static long of(Instance instance, int server, WorkBudget budget) {
    long[] over = new long[instance.resources()];
    Arrays.setAll(over, r -> -instance.capacity(server, r));
    long[] room = new long[over.length];
    Arrays.setAll(room, r -> instance.capacity(server, r));
    long forced = 0;
    IntList candidates = new IntList();
    IntList staying = new IntList();
    for (int job : instance.residents(server)) {
      if (!instance.allows(job, server)) {
        forced += instance.cost(job);

        continue;
      }
      staying.add(job);
      for (int r = 0; r < over.length; r++) {
        over[r] = Math.min(Instance.MAX_SUM, over[r] + instance.load(job, r));
        room[r] = Math.max(0, room[r] - (instance.pinned(job) ? instance.load(job, r) : 0));
      }
      if (!instance.pinned(job)) {
        candidates.add(job);
      }
    }
    budget.spend(16L * (1 + candidates.size()) * over.length);
    OverloadBound search = new OverloadBound(instance, budget, over, room, candidates.toArray());
    return forced
        + Math.max(
            search.costOfRoom(), SurplusBound.of(instance, staying.toArray(), instance::cost));
  }

  /** Exact if the search ends in time; otherwise the bound of the worst single resource. */
  private long costOfRoom() {
    long floor = 0;
    for (int r = 0; r < over.length; r++) {
      floor = Math.max(floor, fractionalCost(r));
    }
    search(0, 0, floor);
    budget.spend((long) (MAX_STEPS - stepsLeft) * (1 + over.length));
    return stepsLeft > 0 && cheapest != Long.MAX_VALUE ? Math.max(floor, cheapest) : floor;
  }

  /** Lets a part of a job leave for that part of its cost. At equal costs: largest first. */
  private long fractionalCost(int resource) {
    long room = roomBesidePins[resource];
    long whole = 0;
    double part = 0;
    for (int job : Sorting.by(jobs, job -> rate(job, resource))) {
      long load = instance.load(job, resource);
      if (room < 0) {
        whole += instance.cost(job);
      } else {
        room -= load;
        part = room < 0 ? -room / rate(job, resource) : 0;
      }
    }
    return roundUp(whole + part);
  }

  private void search(int from, long cost, long floor) {
    if (stillNeeded(from) == 0) {
      cheapest = Math.min(cheapest, cost);
      return;
    }
    for (int i = from; i < jobs.length && cheapest > floor && stepsLeft > 0; i++) {
      stepsLeft--;
      if (stillNeeded(i) >= cheapest - cost) {
        return;
      }
      evict(jobs[i], 1);
      search(i + 1, cost + instance.cost(jobs[i]), floor);
      evict(jobs[i], -1);
    }
  }

  private long stillNeeded(int from) {
    long needed = 0;
    for (int r = 0; r < over.length; r++) {
      if (over[r] > 0) {
        needed = Math.max(needed, Math.max(1, roundUp(over[r] / bestRateFrom[r][from])));
      }
    }
    return needed;
  }

  private void evict(int job, int sign) {
    for (int r = 0; r < over.length; r++) {
      over[r] -= sign * instance.load(job, r);
    }
  }

  private double shareOfOverload(int job) {
    double share = 0;
    for (int r = 0; r < over.length; r++) {
      share += over[r] > 0 ? (double) instance.load(job, r) / over[r] : 0;
    }
    return share;
  }

  private double rate(int job, int resource) {
    return (double) instance.load(job, resource) / instance.cost(job);
  }

  /** Rounds up, after taking off far more than floating point can have added. */
  private static long roundUp(double cost) {
    return (long) Math.ceil(cost * (1 - 1e-13));
  }
}
