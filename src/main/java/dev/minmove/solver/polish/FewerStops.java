package dev.minmove.solver.polish;

import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.PendingMoves;

/**
 * A random walk over repairs of equal cost and their orders, near the jobs that are stopped. A new
 * target can open a cycle, and a trade of targets can join two cycles so that one stop serves both.
 */
final class FewerStops {
  private final EndState state;
  private final Ordering ordering;
  private final PendingMoves routes;
  private final RandomChanges changes;
  private final SeededRandom random = new SeededRandom(1);

  FewerStops(Ordering ordering, EndState state) {
    this.state = state;
    this.ordering = ordering;
    routes = ordering.routes();
    changes = new RandomChanges(state, random);
  }

  void run(long workLimit) {
    long end = state.work() + workLimit;
    for (int move = 0; ordering.stops() > 0 && state.work() < end; ) {
      if (ordering.stopped(move)) {
        vary(near(move));
      }
      move = (move + 1) % routes.size();
    }
  }

  /** Returns a move some way round a cycle from this one. */
  private int near(int stopped) {
    int move = stopped;
    while (random.below(3) > 0) {
      int server = routes.to(move);
      int next = routes.first(server) + random.below(routes.end(server) - routes.first(server));
      move = ordering.knotted(next) ? next : move;
    }
    return move;
  }

  private void vary(int move) {
    if (random.below(5) == 0 || !changes.attempt(move)) {
      ordering.reorder(routes.from(move), routes.to(move));
    }
  }
}
