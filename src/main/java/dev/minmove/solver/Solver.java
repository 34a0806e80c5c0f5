package dev.minmove.solver;

import dev.minmove.solver.explain.UnresolvedReasons;
import dev.minmove.solver.groups.GroupedSolver;
import dev.minmove.solver.groups.LossTrials;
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
    WorkBudget budget = budget(options, backstop);
    if (GroupedSolver.isNeeded(problem)) {
      return GroupedSolver.solve(problem, options, budget);
    }
    Instance instance = new Instance(problem);
    OrderedMoves solution = RepairPipeline.run(instance, options, budget, unused -> {});
    long cost = SerialStep.cost(instance, solution.steps());
    return new Repair(
        solution.status(cost),
        cost,
        solution.lowerBound(),
        budget.reproducingLimit(),
        WavePacker.pack(instance, options, solution.steps()),
        solution.ending() == Ending.REPAIRED
            ? List.of()
            : UnresolvedReasons.list(instance, solution));
  }

  /**
   * Returns which single losses a fleet would not survive, within the work limit and the backstop.
   * To ask about a repaired fleet, pass {@link Problem#after} its moves.
   *
   * @param label {@link Server#ID_LABEL} for the loss of any one server, or a label such as a
   *     rack's
   * @throws IllegalArgumentException if no server has the label
   */
  public static Survival survival(
      Problem problem, String label, SolveOptions options, Backstop backstop) {
    return LossTrials.run(problem, label, options, budget(options, backstop));
  }

  private static WorkBudget budget(SolveOptions options, Backstop backstop) {
    return new WorkBudget(options.workLimit(), backstop, options.seed());
  }
}
