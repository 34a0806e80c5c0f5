package dev.minmove.solver;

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
    return new Repair(Status.UNKNOWN, 0, 0, 0, List.of(), List.of());
  }
}
