package dev.minmove.solver.live;

import dev.minmove.solver.model.Outcome;
import java.util.function.Consumer;

/** A search for an end state, which knows nothing of the order of moves. */
@FunctionalInterface
public interface Search {
  /** Runs it, reporting each full repair that is cheaper than those before. */
  Outcome run(Consumer<int[]> improved);
}
