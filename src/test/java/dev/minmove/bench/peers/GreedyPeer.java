package dev.minmove.bench.peers;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.local.GreedyRepair;
import dev.minmove.solver.local.Placement;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import java.time.Duration;

/** The baseline: evict the smallest job that suffices to its best fit, and never think again. */
public final class GreedyPeer implements Peer {
  @Override
  public String name() {
    return "greedy";
  }

  @Override
  public Answer solve(Problem problem, Duration limit) {
    Instance instance = new Instance(problem);
    Placement placement = new Placement(instance);
    GreedyRepair.repair(placement, new WorkBudget(Long.MAX_VALUE, Backstop.NEVER));
    return placement.complete() ? Answer.of(instance, placement.servers(), false) : Answer.NONE;
  }
}
