package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.JobKind;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The jobs that are not pinned, with interchangeable ones merged into numbered kinds. */
final class JobKinds {
  private final Instance instance;
  private final int resources;
  private final int[][] members;
  private final long[] load;
  private long totalCost;
  private long costStep;
  private long highestCost = 1;

  JobKinds(Instance instance) {
    this.instance = instance;
    resources = instance.resources();
    Map<JobKind, IntList> kinds = new LinkedHashMap<>();
    for (int job = 0; job < instance.jobs(); job++) {
      if (!instance.pinned(job)) {
        kinds.computeIfAbsent(new JobKind(instance, job), unused -> new IntList()).add(job);
      }
    }
    members = kinds.values().stream().map(IntList::toArray).toArray(int[][]::new);
    load = new long[members.length * resources];
    Arrays.setAll(load, i -> instance.load(members[i / resources][0], i % resources));
    for (int kind = 0; kind < members.length; kind++) {
      costStep = greatestCommonDivisor(cost(kind), costStep);
      highestCost = Math.max(highestCost, cost(kind));
      totalCost += cost(kind) * members[kind].length;
    }
  }

  private static long greatestCommonDivisor(long a, long b) {
    return b == 0 ? a : greatestCommonDivisor(b, a % b);
  }

  int count() {
    return members.length;
  }

  /** Returns the instance's numbers of the jobs of a kind. The array is shared. */
  int[] members(int kind) {
    return members[kind];
  }

  long load(int kind, int resource) {
    return load[kind * resources + resource];
  }

  long cost(int kind) {
    return instance.cost(members[kind][0]);
  }

  /** Returns one job of a kind, which stands for all of them. */
  int sample(int kind) {
    return members[kind][0];
  }

  /** Returns the cost of moving every job; no repair costs more. */
  long totalCost() {
    return totalCost;
  }

  long highestCost() {
    return highestCost;
  }

  long medianCost() {
    long[] costs = IntStream.range(0, count()).mapToLong(this::cost).sorted().toArray();
    return costs.length == 0 ? 1 : costs[costs.length / 2];
  }

  /** Returns a number that divides the cost of every repair. */
  long costStep() {
    return Math.max(1, costStep);
  }
}
