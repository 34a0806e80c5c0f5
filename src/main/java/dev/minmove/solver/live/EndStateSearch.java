package dev.minmove.solver.live;

import dev.minmove.solver.model.SearchOutcome;
import java.util.function.Consumer;

/** A search for an end state, which knows nothing of the order of moves. */
@FunctionalInterface
public interface EndStateSearch {
  /** Runs it, reporting each full repair that is cheaper than those before. */
  SearchOutcome run(Consumer<int[]> improved);
}
