package dev.minmove.fleet;

import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;

/** Runs a search on behalf of code that need not know how its time is limited or recorded. */
@FunctionalInterface
public interface Searcher {
  Repair solve(Problem problem, SolveOptions options);
}
