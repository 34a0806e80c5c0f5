package dev.minmove.solver.paper;

import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.local.GreedyRepair;
import dev.minmove.solver.local.Placement;
import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SearchOutcome;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Two spaces crossed with two strategies. The paper has one resource and no rules; here its bounds
 * are taken for each resource, and rules limit where a job may be committed.
 */
public final class PaperSearch {
  /** For a first repair, which is reported if the search finds none better, but never guides it. */
  private static final long WORK_ON_FALLBACK = 1_000_000;

  private final Instance instance;
  private final WorkBudget budget;
  private final Incumbent incumbent;
  private final PaperNode node;
  private final List<MoveBounds> bounds = new ArrayList<>();
  private final List<WastedSpace> wastes = new ArrayList<>();
  private final long cheapestMove;
  private long nodes;
  private long best = Incumbent.NONE;
  private long nextThreshold;

  public PaperSearch(Instance instance, WorkBudget budget, Consumer<int[]> improved) {
    this.instance = instance;
    this.budget = budget;
    incumbent = new Incumbent(instance, budget, improved);
    node = new PaperNode(instance);
    for (int r = 0; r < instance.resources(); r++) {
      bounds.add(new MoveBounds(node, r));
      wastes.add(new WastedSpace(node, r));
    }
    cheapestMove = IntStream.range(0, instance.jobs()).map(instance::cost).min().orElse(1);
  }

  /** Runs one of the four algorithms, once. */
  public SearchOutcome run(Algorithm algorithm) {
    Placement fallback = new Placement(instance);
    GreedyRepair.repair(fallback, new WorkBudget(WORK_ON_FALLBACK, Backstop.NEVER));
    if (fallback.complete()) {
      incumbent.offer(fallback.servers());
    }
    if (commitPinnedJobs()) {
      switch (algorithm) {
        case COMMITMENT_IDA ->
            iterativeDeepening(new Traversal(node, PaperSpace.COMMITMENT, budget));
        case COMMITMENT_BNB -> branchAndBound(new Traversal(node, PaperSpace.COMMITMENT, budget));
        case DIFFERENCE_IDA ->
            iterativeDeepening(new Traversal(node, PaperSpace.DIFFERENCE, budget));
        case DIFFERENCE_BNB -> branchAndBound(new Traversal(node, PaperSpace.DIFFERENCE, budget));
        case DEFAULT -> throw new IllegalArgumentException("not one of the paper's algorithms");
      }
    } else {
      incumbent.raiseBound(Incumbent.NONE);
    }
    boolean infeasible = !incumbent.exists() && incumbent.settled();
    return new SearchOutcome(
        incumbent.exists() ? incumbent.target() : fallback.servers(),
        incumbent.exists(),
        infeasible ? 0 : incumbent.lowerBound(),
        infeasible);
  }

  /** Returns how many nodes the search has visited, over all its iterations. */
  public long nodes() {
    return nodes;
  }

  private boolean commitPinnedJobs() {
    for (int job = 0; job < instance.jobs(); job++) {
      if (instance.pinned(job)) {
        if (!node.fits(job, instance.home(job))) {
          return false;
        }
        node.commit(job, instance.home(job));
      }
    }
    return true;
  }

  /**
   * IDA*: each iteration visits the nodes whose estimate is within a threshold, which then rises.
   */
  private void iterativeDeepening(Traversal traversal) {
    nextThreshold = estimate();
    boolean finished = true;
    while (finished && best == Incumbent.NONE) {
      long threshold = nextThreshold;
      incumbent.raiseBound(threshold);
      nextThreshold = Incumbent.NONE;
      finished =
          threshold != Incumbent.NONE
              && traversal.walk(() -> visit(threshold), () -> best != Incumbent.NONE);
    }
  }

  /** Depth-first branch and bound: one walk over the nodes that could beat the best repair. */
  private void branchAndBound(Traversal traversal) {
    long rootEstimate = estimate();
    incumbent.raiseBound(rootEstimate);
    if (traversal.walk(() -> visit(best - 1), () -> best == rootEstimate)) {
      incumbent.raiseBound(best);
    }
  }

  /** Returns whether the node's children are worth visiting. */
  private boolean visit(long threshold) {
    nodes++;
    budget.spend((long) (instance.jobs() + instance.servers()) * instance.resources() / 2);
    long estimate = estimate();
    if (estimate > threshold) {
      nextThreshold = Math.min(nextThreshold, estimate);
      return false;
    }
    if (estimate == node.cost() && node.isRepair()) {
      best = estimate;
      incumbent.offer(node.servers());
      return false;
    }
    return wastes.stream().noneMatch(WastedSpace::exceedsSlack);
  }

  /** The cost so far plus the larger bound. Their sum would count a move at both of its ends. */
  private long estimate() {
    int moves = 0;
    for (MoveBounds bound : bounds) {
      moves = Math.max(moves, Math.max(bound.overload(), bound.underload()));
    }
    return moves == MoveBounds.DEAD ? Incumbent.NONE : node.cost() + moves * cheapestMove;
  }
}
