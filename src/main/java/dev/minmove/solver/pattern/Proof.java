package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Budget;
import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.Worker;
import java.util.stream.IntStream;

/** Branch and price over the whole fleet: the search that can prove. */
public final class Proof implements Worker {
  private final Incumbent incumbent;
  private final Tree tree;

  /** The pinned jobs alone must break no rule. */
  public Proof(Instance instance, Incumbent incumbent, Budget budget) {
    this.incumbent = incumbent;
    int[] servers = IntStream.range(0, instance.servers()).filter(instance::keeps).toArray();
    Subproblem whole = new Subproblem(instance, servers, Sorting.range(instance.jobs()), budget);
    tree = new Tree(whole, instance.homes(), incumbent::offer, budget);
  }

  @Override
  public boolean useful() {
    return tree.canGoOn();
  }

  @Override
  public void advance() {
    tree.advance(incumbent.cost());
    incumbent.raiseBound(tree.lowerBound());
  }
}
