package dev.minmove.fleet.planning;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;

/** The solver. A fleet trusts nothing that it returns, and survives whatever it throws. */
@FunctionalInterface
public interface RepairSolver {
  Repair solve(Problem problem, SolveOptions options, Backstop backstop);
}
