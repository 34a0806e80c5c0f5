package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Budget;
import dev.minmove.solver.model.Incumbent;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Branch and price, lowest bound first and among equals the newest, which dives.
 *
 * <p>A branch is closed only by its exact bound, or when all its counts are fixed; otherwise it is
 * divided. So rounding in the master program can cost time, but never a repair.
 */
final class Tree {
  /** Beyond this many open branches, new ones share their prices to save memory. */
  private static final int MAX_PRICE_LISTS = 4_096;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Node(@Nullable Branch branch, long bound, double[] prices, long serial) {}

  private final Subproblem problem;
  private final int[] target;
  private final Consumer<int[]> found;
  private final Relaxation relaxation;
  private final Branching branching;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(
          Comparator.comparingLong(Node::bound).thenComparingLong(node -> -node.serial()));
  private @Nullable Node current;
  private long serial;
  private long cutoff = Incumbent.NONE;
  private boolean tooLarge;

  /**
   * Starts at the root.
   *
   * @param target where the jobs outside the subproblem are; the others are overwritten
   * @param found is shown that array whenever it holds a cheaper repair
   */
  Tree(Subproblem problem, int[] target, Consumer<int[]> found, Budget budget) {
    this.problem = problem;
    this.target = target;
    this.found = found;
    relaxation = new Relaxation(problem, budget);
    branching = new Branching(problem, relaxation, budget);
    current = new Node(null, 0, relaxation.bestPrices(), 0);
  }

  boolean canGoOn() {
    return !tooLarge && lowerBound() < cutoff;
  }

  /** Returns a bound on the assignments that cost less than the cutoff. */
  long lowerBound() {
    return Math.min(
        current == null ? Incumbent.NONE : relaxation.bound(),
        open.isEmpty() ? Incumbent.NONE : open.element().bound());
  }

  /** Takes one round, looking only for assignments that cost less than {@code below}. */
  void advance(long below) {
    cutoff = Math.min(cutoff, below);
    Node node = current == null ? takeNext() : current;
    Relaxation.State state = relaxation.round();
    long bound = relaxation.bound();
    current = null;
    if (bound >= cutoff || bound > problem.totalCost()) {
      return;
    }
    if (state == Relaxation.State.SOLVED) {
      divide(node);
    } else if (!open.isEmpty() && bound > open.element().bound()) {
      postpone(node.branch(), node);
    } else {
      current = node;
      tooLarge = state == Relaxation.State.TOO_LARGE;
    }
  }

  private Node takeNext() {
    Node node = open.remove();

    relaxation.follow(node.branch(), node.prices(), node.bound());
    return node;
  }

  private void divide(Node node) {
    List<Branch> children = branching.splitFraction(node.branch());
    if (children.isEmpty()) {
      tryAssignment(branching.rounded());
    }
    if (children.isEmpty() && relaxation.bound() < cutoff) {

      children = branching.splitAny(node.branch());
      if (children.isEmpty()) {
        tryAssignment(branching.committed());
      }
    }
    for (int i = children.size() - 1; i >= 0; i--) {
      postpone(children.get(i), node);
    }
  }

  private void tryAssignment(List<Pattern> patterns) {
    long cost = problem.unavoidableCost() + patterns.stream().mapToLong(Pattern::cost).sum();
    if (cost < cutoff && problem.assign(patterns, target)) {
      cutoff = cost;
      found.accept(target);
    }
  }

  private void postpone(@Nullable Branch branch, Node from) {
    double[] prices = open.size() < MAX_PRICE_LISTS ? relaxation.bestPrices() : from.prices();
    open.add(new Node(branch, relaxation.bound(), prices, ++serial));
  }
}
