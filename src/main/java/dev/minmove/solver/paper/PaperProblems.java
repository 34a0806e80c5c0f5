package dev.minmove.solver.paper;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.Sorting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The paper's benchmark, at a capacity of 100 or any larger one. Each server is filled with loads
 * of 10 to 30% until less than 10% is free, and then gets one filler that leaves 0 to 2% free. All
 * jobs are shuffled and dealt out in turn, so a repair always exists.
 */
public final class PaperProblems {
  private PaperProblems() {}

  /** Returns the same problem for the same arguments, on every machine. */
  public static Problem generate(int servers, long capacity, long seed) {
    SeededRandom random = new SeededRandom(seed * 1_000_003 + servers);
    long smallest = capacity / 10;
    List<Long> loads = new ArrayList<>();
    for (int server = 0; server < servers; server++) {
      long free = capacity;
      while (free >= smallest) {
        long load = between(random, smallest, Math.min(3 * smallest, free));
        loads.add(load);
        free -= load;
      }
      long filler = free - between(random, 0, capacity / 50);
      if (filler > 0) {
        loads.add(filler);
      }
    }
    int[] order = Sorting.range(loads.size());
    random.shuffle(order);
    return new Problem(
        IntStream.range(0, servers)
            .mapToObj(i -> new Server("s" + i, Resources.of(capacity)))
            .toList(),
        IntStream.range(0, order.length)
            .mapToObj(i -> new Job("j" + i, Resources.of(loads.get(order[i])), "s" + i % servers))
            .toList());
  }

  private static long between(SeededRandom random, long least, long most) {
    return least + (long) (random.fraction() * (most - least + 1));
  }
}
