package dev.minmove.solver;

import dev.minmove.solver.engine.Engine;
import dev.minmove.solver.explain.Reasons;
import dev.minmove.solver.model.Budget;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Outcome;
import dev.minmove.solver.waves.Sequencer;
import dev.minmove.solver.waves.Step;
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
    Budget budget = new Budget(options.workLimit(), backstop);
    Outcome outcome = Engine.search(instance, budget, target -> {});
    int[] target = outcome.target();
    List<Step> steps = Sequencer.order(instance, target);
    if (!options.allowStops() && steps.stream().anyMatch(step -> step.kind() == Step.Kind.STOP)) {
      target = instance.homes();
      steps = List.of();
    }
    List<Unresolved> unresolved = Reasons.list(instance, target);
    long cost = instance.cost(target);
    Status full = cost == outcome.lowerBound() ? Status.OPTIMAL : Status.FEASIBLE;
    Status partial = outcome.infeasible() ? Status.INFEASIBLE : Status.UNKNOWN;
    return new Repair(
        unresolved.isEmpty() ? full : partial,
        cost,
        outcome.lowerBound(),
        budget.reproducingLimit(),
        WavePacker.pack(instance, options, steps),
        unresolved);
  }
}
