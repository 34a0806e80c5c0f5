package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian bound, by column generation.
 *
 * <p>In a repair every job that leaves a server arrives on another, so at any prices the payments
 * cancel, and the repair's cost is what the servers lose in all. No server loses less than by its
 * best pattern. The sum of those least losses is therefore a lower bound, at any prices at all.
 */
final class Relaxation {
  /** Where a round has left the relaxation. */
  enum State {
    /** The round has been broken off, for other searches to have their turn. */
    PAUSED,
    /** Another round may raise the bound. */
    OPEN,
    /** The bound is as high as it will get, and there is a mix of patterns to branch on. */
    SOLVED,
    /** More kinds of job are in motion than the master program can hold. */
    TOO_LARGE
  }

  // How far a price may stray from the best one so far, in units of the median move cost.
  private static final double FIRST_DISTANCE = 0.3;
  private static final double BRANCH_DISTANCE = 0.6;

  /** In units of the highest move cost. */
  private static final double MAX_DISTANCE = 500;

  /** Rounding errors could keep a branch finding patterns for ever. */
  private static final int MAX_IDLE_ROUNDS = 100;

  private static final long WORK_BETWEEN_PAUSES = 100_000;

  private final Subproblem problem;
  private final WorkBudget budget;
  private final BranchLimits limits;
  private final Prices prices;
  private final Knapsack knapsack;
  private final MasterProgram master;
  private final double medianCost;
  private double[] centre;
  private double distance;
  private boolean hasPatterns;
  private long worth = Long.MIN_VALUE;
  private long bound;
  private int idleRounds;
  private int stepsToTheEdge;

  // The round under way: its prices, the next server to ask, and what the others have answered.
  private double[] offered = {};
  private int nextServer;
  private long total;
  private boolean foundPatterns;

  Relaxation(Subproblem problem, WorkBudget budget) {
    this.problem = problem;
    this.budget = budget;
    limits = new BranchLimits(problem);
    prices = new Prices(problem);
    knapsack = new Knapsack(problem, prices, limits, budget);
    master = new MasterProgram(problem, budget);
    JobKinds kinds = problem.kinds();
    medianCost = Math.max(1e-5, (double) kinds.medianCost() / kinds.highestCost());
    distance = FIRST_DISTANCE * medianCost;
    centre = new double[problem.kinds().count()];
  }

  /** Turns to another branch, given good prices and a bound for the one above it. */
  void follow(@Nullable Branch branch, double[] guess, long knownBound) {
    limits.follow(branch);
    master.restrict(limits);
    centre = guess;
    distance = BRANCH_DISTANCE * medianCost;
    worth = Long.MIN_VALUE;
    bound = knownBound;
    idleRounds = 0;
  }

  /** Returns the bound for this branch; above the cost of moving every job if it has no repair. */
  long bound() {
    return bound;
  }

  /** Returns the prices that gave the bound. The array is never changed. */
  double[] bestPrices() {
    return centre;
  }

  BranchLimits limits() {
    return limits;
  }

  double size(int kind) {
    return knapsack.size(kind);
  }

  double exactShare() {
    return knapsack.exactShare();
  }

  List<Column> mix() {
    return master.basics();
  }

  /** Solves the master program, and asks every server for its best pattern at the new prices. */
  State round() {
    if (nextServer > 0) {
      return askServers();
    }
    offered = centre;
    if (hasPatterns) {
      master.solve(centre, distance);
      if (master.cost() < bound + MasterProgram.NEGLIGIBLE) {
        return State.SOLVED;
      }
      offered = new double[problem.kinds().count()];
      Arrays.setAll(offered, master::price);
    }
    total = prices.ticks(problem.unavoidableCost());
    for (int kind = 0; kind < offered.length; kind++) {
      if ((offered[kind] > 0 || problem.homeless(kind) != 0) && !master.ensureRow(kind)) {
        return State.TOO_LARGE;
      }
      prices.set(kind, offered[kind]);
      total += problem.homeless(kind) * prices.of(kind);
    }
    knapsack.prepare();
    foundPatterns = !hasPatterns;
    return askServers();
  }

  private State askServers() {
    int first = nextServer;
    nextServer = 0;
    long pauseAt = budget.work() + WORK_BETWEEN_PAUSES;
    for (int server = first; server < problem.servers(); server++) {
      if (budget.exhausted() || budget.work() > pauseAt) {
        nextServer = server;
        return State.PAUSED;
      }
      Pattern known = master.favourite(server);
      Pattern best = knapsack.solve(server, known);
      if (best == null) {
        bound = Incumbent.NONE;
        return State.OPEN;
      }
      // The floor keeps the sum from overflowing; what is still to come cannot lift it above zero.
      total = Math.max(Long.MIN_VALUE / 2, total - knapsack.ceiling());
      if (known == null
          || prices.gain(best) - prices.gain(known) > master.tolerance() * prices.ticksPerUnit()) {
        foundPatterns |= known != null || worth == Long.MIN_VALUE;
        if (!master.add(best)) {
          return State.TOO_LARGE;
        }
      }
    }
    hasPatterns = true;
    return conclude();
  }

  /** Moves the box to better prices, and widens it if it keeps holding them back. */
  private State conclude() {
    boolean better = total > worth;
    if (better) {
      worth = total;
      centre = offered;
      bound = Math.max(bound, prices.costAtLeast(total));
    }
    idleRounds = better ? 0 : idleRounds + 1;
    boolean boxedIn = master.boxedIn() && distance < MAX_DISTANCE;
    if (boxedIn && (!foundPatterns || (better && ++stepsToTheEdge % 8 == 0))) {
      distance *= distance < 0.01 ? 16 : 2;
    }
    return (foundPatterns || boxedIn) && idleRounds < MAX_IDLE_ROUNDS ? State.OPEN : State.SOLVED;
  }
}
