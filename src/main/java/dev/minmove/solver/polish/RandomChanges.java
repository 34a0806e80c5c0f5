package dev.minmove.solver.polish;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.waves.PendingMoves;

/** Draws changes to one move at equal cost: another job, another target, or a trade of targets. */
final class RandomChanges {
  private static final int MOST_CANDIDATES = 256;

  private final EndState state;
  private final PendingMoves routes;
  private final Instance instance;
  private final SeededRandom random;

  RandomChanges(EndState state, SeededRandom random) {
    this.state = state;
    this.random = random;
    routes = state.routes();
    instance = routes.instance();
  }

  /** Offers one change to the order of the moves, which may refuse it; false if none was found. */
  boolean attempt(int move) {
    int job =
        random.below(2) == 0 || routes.from(move) == Instance.NOWHERE
            ? routes.job(move)
            : anyThatMayLeave(move);
    return random.below(3) == 0
        ? redirect(move, job) || trade(move, job)
        : trade(move, job) || redirect(move, job);
  }

  private int anyThatMayLeave(int move) {
    int[] residents = instance.residents(routes.from(move));
    int start = random.below(residents.length);
    for (int i = 0; i < Math.min(residents.length, MOST_CANDIDATES); i++) {
      int job = residents[(start + i) % residents.length];
      if (job != routes.job(move) && state.mayLeave(move, job)) {
        return job;
      }
    }
    return routes.job(move);
  }

  private boolean redirect(int move, int job) {
    int start = random.below(instance.servers());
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
    int start = random.below(routes.size());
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
