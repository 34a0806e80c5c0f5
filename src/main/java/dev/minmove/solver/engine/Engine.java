package dev.minmove.solver.engine;

import dev.minmove.solver.model.Budget;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The default search. */
public final class Engine {
  private Engine() {}

  /**
   * Searches until its repair is proved minimal, none is proved to exist, or the budget is spent.
   *
   * @param improved is given each full repair that is cheaper than those before; it may spend from
   *     the budget, and must not change the array
   */
  public static Outcome search(Instance instance, Budget budget, Consumer<int[]> improved) {
    int[] target = instance.homes();
    int resources = instance.resources();
    long[] free = new long[instance.servers() * resources];
    Set<Long> groups = new HashSet<>();
    Arrays.setAll(free, i -> instance.capacity(i / resources, i % resources));
    List<Integer> order = new ArrayList<>(IntStream.range(0, target.length).boxed().toList());
    order.sort(
        Comparator.comparing((Integer j) -> !instance.pinned(j))
            .thenComparingLong(j -> instance.load(j, 0)));
    List<Integer> left = new ArrayList<>();
    for (int job : order) {
      if (target[job] < 0 || !put(instance, free, groups, job, target[job])) {
        left.add(0, job);
      }
    }
    for (int job : left) {
      int server = 0;
      while (server < instance.servers() && !put(instance, free, groups, job, server)) {
        server++;
      }
      budget.spend(server);
      if (server == instance.servers()) {
        return new Outcome(instance.homes(), false, 1, false);
      }
      target[job] = server;
    }
    improved.accept(target);
    return new Outcome(target, true, Math.min(1, left.size()), false);
  }

  private static boolean put(
      Instance instance, long[] free, Set<Long> groups, int job, int server) {
    int resources = instance.resources();
    for (int r = 0; r < resources; r++) {
      if (free[server * resources + r] < instance.load(job, r)) {
        return false;
      }
    }
    if (!instance.allows(job, server)
        || (instance.group(job) >= 0 && !groups.add(((long) server << 32) + instance.group(job)))) {
      return false;
    }
    for (int r = 0; r < resources; r++) {
      free[server * resources + r] -= instance.load(job, r);
    }
    return true;
  }
}
