package dev.minmove.solver.polish;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.PendingMoves;

/**
 * A random walk over repairs of equal cost and their orders, near the jobs that are stopped. A new
 * target can open a cycle, and a trade of targets can join two cycles so that one stop serves both.
 */
final class FewerStops {
  private static final int MOST_CANDIDATES = 1024;

  private final EndState state;
  private final Ordering ordering;
  private final PendingMoves routes;
  private final Instance instance;
  private final SeededRandom dice = new SeededRandom(1);

  FewerStops(EndState state) {
    this.state = state;
    ordering = state.ordering();
    routes = ordering.routes();
    instance = routes.instance();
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
    while (dice.below(3) > 0) {
      int server = routes.to(move);
      int next = routes.first(server) + dice.below(routes.end(server) - routes.first(server));
      move = ordering.knotted(next) ? next : move;
    }
    return move;
  }

  private void vary(int move) {
    int job = dice.below(2) == 0 ? routes.job(move) : anyThatMayLeave(move);
    boolean tried =
        switch (dice.below(5)) {
          case 0 -> false;
          case 1, 2 -> redirect(move, job) || trade(move, job);
          default -> trade(move, job) || redirect(move, job);
        };
    if (!tried) {
      ordering.reorder(routes.from(move), routes.to(move));
    }
  }

  private int anyThatMayLeave(int move) {
    int[] residents = instance.residents(routes.from(move));
    int start = dice.below(residents.length);
    for (int i = 0; i < Math.min(residents.length, MOST_CANDIDATES); i++) {
      int job = residents[(start + i) % residents.length];
      if (job != routes.job(move) && state.mayLeave(move, job)) {
        return job;
      }
    }
    return routes.job(move);
  }

  private boolean redirect(int move, int job) {
    int start = dice.below(instance.servers());
    for (int i = 0; i < Math.min(instance.servers(), MOST_CANDIDATES); i++) {
      int server = (start + i) % instance.servers();
      if (state.mayRedirect(move, job, server)) {
        state.redirect(move, job, server);
        return true;
      }
    }
    return false;
  }

  private boolean trade(int move, int job) {
    int start = dice.below(routes.size());
    for (int i = 0; i < Math.min(routes.size(), MOST_CANDIDATES); i++) {
      int other = (start + i) % routes.size();
      if (state.mayTrade(move, job, other)) {
        state.trade(move, job, other);
        return true;
      }
    }
    return false;
  }
}
