package dev.minmove.solver.bound;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Seat;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/** The least cost of bringing some jobs that are in one place within their quotas. */
public final class SurplusBound {
  private SurplusBound() {}

  /**
   * Each quota loses at best its cheapest members. Quotas with no job in common need moves of their
   * own; one that shares a job with an earlier one is passed over.
   */
  public static long of(Instance instance, int[] jobs, IntUnaryOperator cost) {
    if (instance.rules().counters() == 0) {
      return 0;
    }
    Map<Integer, IntList> byCounter = new TreeMap<>();
    for (int job : jobs) {
      for (Seat seat : instance.rules().seats(job)) {
        byCounter.computeIfAbsent(seat.counter(), unused -> new IntList()).add(job);
      }
    }
    long bound = 0;
    Set<Integer> claimed = new HashSet<>();
    for (Map.Entry<Integer, IntList> quota : byCounter.entrySet()) {
      int[] members = quota.getValue().toArray();
      long least = of(instance, quota.getKey(), members, cost);
      if (least > 0 && Arrays.stream(members).noneMatch(claimed::contains)) {
        Arrays.stream(members).forEach(claimed::add);
        bound += least;
      }
    }
    return bound;
  }

  /** Returns the bound for the members of one quota. */
  public static long of(Instance instance, int counter, int[] members, IntUnaryOperator cost) {
    long surplus = -instance.rules().quota(counter).most();
    int heaviest = 1;
    for (int job : members) {
      surplus += instance.rules().weight(job, counter);
      heaviest = Math.max(heaviest, instance.rules().weight(job, counter));
    }
    return surplus <= 0
        ? 0
        : Arrays.stream(members)
            .map(cost)
            .sorted()
            .limit((surplus + heaviest - 1) / heaviest)
            .asLongStream()
            .sum();
  }
}
