package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.ResumableSearch;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.WorkBudget;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Branch and price over the whole fleet: the search that can prove.
 *
 * <p>In a large fleet with few kinds of job, a mix leaves most servers with a single pattern. A
 * second, small tree then holds those servers to it and solves the rest, which finds a repair long
 * before the large tree could dive to one.
 */
public final class BranchAndPrice implements ResumableSearch {
  /** More could overflow a sum of prices. */
  public static final int MAX_JOBS = 1 << 17;

  private static final int SPARE_SERVERS = 8;
  private static final double LEAST_PROMISE = 0.02;

  private final Incumbent incumbent;
  private final WorkBudget budget;
  private final Subproblem whole;
  private final BranchTree tree;
  private final SeededRandom random;
  private @Nullable BranchTree small;
  private int attempts;
  private long workOfTree;
  private long workOfSmallTrees;

  /** The pinned jobs alone must break no rule. */
  public BranchAndPrice(Instance instance, Incumbent incumbent, WorkBudget budget) {
    this.incumbent = incumbent;
    this.budget = budget;
    random = budget.random(3);
    whole = new Subproblem(instance);
    budget.spend(20L * (instance.jobs() + instance.servers()) * (1 + instance.resources()));
    tree = new BranchTree(whole, incumbent, budget);
  }

  @Override
  public boolean useful() {
    return tree.canGoOn();
  }

  /** Where the knapsacks are mostly cut short, their ceilings are too high to prove anything. */
  @Override
  public double promise() {
    double exact = tree.exactShare();
    return Math.max(LEAST_PROMISE, Math.min(1, 2 * exact * exact * exact));
  }

  @Override
  public void advance() {
    long before = budget.work();
    if (small != null && small.canGoOn() && workOfSmallTrees < workOfTree) {
      small.advance();
      workOfSmallTrees += budget.work() - before;
      return;
    }
    boolean solved = tree.advance();
    incumbent.raiseBound(tree.lowerBound());
    if (solved && workOfSmallTrees < workOfTree / 2) {
      plantSmallTree();
    }
    workOfTree += budget.work() - before;
  }

  /** Each attempt frees more servers, in case the last one had too little room to work with. */
  private void plantSmallTree() {
    int spare = SPARE_SERVERS * (attempts + 1);
    if (4 * spare > whole.servers()) {
      return;
    }
    List<Pattern> fixed = tree.unmixedPatterns();
    if (4 * (whole.servers() - fixed.size() + spare) <= whole.servers()) {
      for (int i = 0; i < spare; i++) {
        Collections.swap(fixed, random.below(fixed.size()), fixed.size() - 1);
        fixed.remove(fixed.size() - 1);
      }
      attempts++;
      small = new BranchTree(new Subproblem(whole, fixed), incumbent, budget);
      budget.spend(20L * whole.servers());
    }
  }
}
