package dev.minmove.solver.paper;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Walks a space depth first: most constrained job first, servers in random order. The most
 * constrained job is the largest, as it fits on the fewest servers.
 */
final class Traversal {
  /** One level of the path: the job being tried, by rank, and how many servers it has had. */
  private static final class PathLevel {
    private final int end;
    private final int firstServer;
    private int rank;
    private int serversTried;

    PathLevel(int rank, int end, int firstServer) {
      this.rank = rank;
      this.end = end;
      this.firstServer = firstServer;
    }
  }

  private final PaperNode node;
  private final Instance instance;
  private final PaperSpace space;
  private final WorkBudget budget;
  private final int[] jobs;
  private final int[] servers;
  private final Symmetry symmetry;
  private final SeededRandom random;

  /** Leaves out the jobs that are committed already. */
  Traversal(PaperNode node, PaperSpace space, WorkBudget budget) {
    this.node = node;
    this.space = space;
    this.budget = budget;
    random = budget.random(4);
    instance = node.instance();
    int[] open = IntStream.range(0, instance.jobs()).filter(job -> !node.committed(job)).toArray();
    double[] totals = new double[instance.resources()];
    Arrays.setAll(totals, r -> 1 + sum(instance.jobs(), job -> (double) instance.load(job, r)));
    jobs = Sorting.by(open, job -> -sum(totals.length, r -> instance.load(job, r) / totals[r]));
    servers = Sorting.range(instance.servers());
    random.shuffle(servers);
    symmetry = new Symmetry(node, jobs);
  }

  private static double sum(int count, IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += term.applyAsDouble(i);
    }
    return sum;
  }

  /**
   * Visits the root and, wherever the visitor returns true, a node's children.
   *
   * @return false if it was stopped, or the budget ran out, before the end
   */
  boolean walk(BooleanSupplier visitor, BooleanSupplier stop) {
    Deque<PathLevel> path = new ArrayDeque<>();
    if (visitor.getAsBoolean()) {
      path.push(levelFrom(0));
    }
    while (!path.isEmpty()) {
      if (stop.getAsBoolean() || budget.exhausted()) {
        return false;
      }
      PathLevel level = path.element();
      if (!enterNextChild(level)) {
        path.pop();
        if (!path.isEmpty()) {
          node.release(jobs[path.element().rank]);
        }
      } else if (visitor.getAsBoolean()) {
        path.push(levelFrom(level.rank + 1));
      } else {
        node.release(jobs[level.rank]);
      }
    }
    return true;
  }

  private PathLevel levelFrom(int rank) {
    return new PathLevel(rank, space.endOfChoices(rank, jobs.length), random.below(servers.length));
  }

  private boolean enterNextChild(PathLevel level) {
    for (; level.rank < level.end; level.rank++, level.serversTried = 0) {
      int job = jobs[level.rank];
      while (level.serversTried < servers.length) {
        int server = servers[(level.firstServer + level.serversTried++) % servers.length];
        if ((server != instance.home(job) || space.commitsAtHome())
            && node.fits(job, server)
            && !symmetry.covers(job, server)) {
          node.commit(job, server);
          return true;
        }
      }
    }
    return false;
  }
}
