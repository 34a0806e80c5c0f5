package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Branch and price, lowest bound first and among equals the newest, which dives.
 *
 * <p>A branch is closed only by its exact bound, or when all its counts are fixed; otherwise it is
 * divided. So rounding in the master program can cost time, but never a repair.
 */
final class BranchTree {
  /** Beyond this many open branches, new ones share their prices to save memory. */
  private static final int MAX_PRICE_LISTS = 4_096;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Node(
      @Nullable Branch branch, long bound, double[] prices, long serial, boolean begun) {}

  private final Subproblem problem;
  private final Incumbent incumbent;
  private final Relaxation relaxation;
  private final Branching branching;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(
          Comparator.comparingLong(Node::bound).thenComparingLong(node -> -node.serial()));
  private @Nullable Node current;
  private long serial;
  private boolean tooLarge;

  BranchTree(Subproblem problem, Incumbent incumbent, WorkBudget budget) {
    this.problem = problem;
    this.incumbent = incumbent;
    relaxation = new Relaxation(problem, budget);
    branching = new Branching(problem, relaxation, budget);
    current = new Node(null, 0, relaxation.bestPrices(), 0, false);
  }

  double exactShare() {
    return relaxation.exactShare();
  }

  boolean canGoOn() {
    return !tooLarge && lowerBound() < incumbent.cost();
  }

  /** Returns a bound on the subproblem's repairs that are cheaper than the incumbent. */
  long lowerBound() {
    return Math.min(
        current == null ? Incumbent.NONE : relaxation.bound(),
        open.isEmpty() ? Incumbent.NONE : open.element().bound());
  }

  /** Takes one round; true if that has solved a branch's relaxation. */
  boolean advance() {
    Node node = current == null ? takeNext() : current;
    if (relaxation.limits().overfillsADomain()) {
      current = null;
      return false;
    }
    Relaxation.State state = relaxation.round();
    long bound = relaxation.bound();
    if (state == Relaxation.State.PAUSED) {
      current = node;
      return false;
    }
    current = null;
    if (bound >= incumbent.cost() || bound > problem.kinds().totalCost()) {
      return false;
    }
    if (state == Relaxation.State.SOLVED) {
      divide(node);
    } else if (!node.begun() && !open.isEmpty() && bound > open.element().bound()) {
      // Only once, or two branches could leapfrog each other in tiny steps.
      postpone(node.branch(), node, true);
    } else {
      current = node;
      tooLarge = state == Relaxation.State.TOO_LARGE;
    }
    return state == Relaxation.State.SOLVED;
  }

  /** Returns the patterns of the servers that use only one in the relaxation just solved. */
  List<Pattern> unmixedPatterns() {
    List<Pattern> patterns = new ArrayList<>();
    for (Column column : relaxation.mix()) {
      if (column.pattern != null && column.value > 1 - MasterProgram.NEGLIGIBLE) {
        patterns.add(column.pattern);
      }
    }
    return patterns;
  }

  private Node takeNext() {
    Node node = open.remove();
    relaxation.follow(node.branch(), node.prices(), node.bound());
    return node;
  }

  private void divide(Node node) {
    List<Branch> children = branching.splitCrowded(node.branch());
    if (children.isEmpty()) {
      children = branching.splitFraction(node.branch());
    }
    if (children.isEmpty()) {
      offer(branching.rounded());
    }
    if (children.isEmpty() && relaxation.bound() < incumbent.cost()) {
      children = branching.splitAny(node.branch());
      if (children.isEmpty()) {
        offer(branching.committed());
      }
    }
    for (int i = children.size() - 1; i >= 0; i--) {
      postpone(children.get(i), node, false);
    }
  }

  private void offer(List<Pattern> patterns) {
    if (problem.cost(patterns) < incumbent.cost() && problem.placesEveryJob(patterns)) {
      incumbent.offer(problem.assign(patterns));
    }
  }

  private void postpone(@Nullable Branch branch, Node from, boolean begun) {
    double[] prices = open.size() < MAX_PRICE_LISTS ? relaxation.bestPrices() : from.prices();
    open.add(new Node(branch, relaxation.bound(), prices, ++serial, begun));
  }
}
