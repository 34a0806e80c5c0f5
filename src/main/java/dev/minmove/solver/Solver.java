package dev.minmove.solver;

import dev.minmove.solver.explain.UnresolvedReasons;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.pipeline.RepairPipeline;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.OrderedMoves.Ending;
import dev.minmove.solver.waves.SerialStep;
import dev.minmove.solver.waves.WavePacker;
import java.util.List;

/** Finds the cheapest repair of a fleet. Stateless and safe to call from any thread. */
public final class Solver {
  private Solver() {}

  /** Returns the best repair within the work limit: the same one on every run and machine. */
  public static Repair solve(Problem problem, SolveOptions options) {
    return solve(problem, options, Backstop.NEVER);
  }

  /** Returns the best repair found until the work limit or the backstop is reached. */
  public static Repair solve(Problem problem, SolveOptions options, Backstop backstop) {
    Instance instance = new Instance(problem);
    WorkBudget budget = new WorkBudget(options.workLimit(), backstop, options.seed());
    OrderedMoves solution = RepairPipeline.run(instance, options, budget, unused -> {});
    long cost = SerialStep.cost(instance, solution.steps());
    return new Repair(
        status(solution, cost),
        cost,
        solution.lowerBound(),
        budget.reproducingLimit(),
        WavePacker.pack(instance, options, solution.steps()),
        solution.ending() == Ending.REPAIRED
            ? List.of()
            : UnresolvedReasons.list(instance, solution));
  }

  private static Status status(OrderedMoves solution, long cost) {
    return switch (solution.ending()) {
      case REPAIRED -> cost == solution.lowerBound() ? Status.OPTIMAL : Status.FEASIBLE;
      case NO_REPAIR, NO_LIVE_REPAIR -> Status.INFEASIBLE;
      case NONE_FOUND, NONE_FOUND_LIVE -> Status.UNKNOWN;
    };
  }
}
