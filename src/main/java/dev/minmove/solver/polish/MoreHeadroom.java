package dev.minmove.solver.polish;

import static dev.minmove.solver.polish.EndState.NO_JOB;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.waves.PendingMoves;

/**
 * Hill climbing on headroom. Each change leaves more on the tighter of the targets that it
 * concerns, or leaves as much and lets the move run without waiting.
 */
final class MoreHeadroom {
  private static final int PASSES = 4;
  private static final int FEWEST_CANDIDATES = 16;

  private final EndState state;
  private final PendingMoves routes;
  private final Instance instance;
  private final Ledger atStart;
  private final long workLimit;
  // On a large fleet each move is shown only so many choices, and the next move the next ones.
  private final int candidates;
  private int shown;

  MoreHeadroom(EndState state, long workLimit) {
    this.state = state;
    this.workLimit = workLimit;
    routes = state.routes();
    instance = routes.instance();
    atStart = new Ledger(instance);
    long perMove = workLimit / (2L * routes.size() * (instance.resources() + 2));
    candidates = (int) Math.max(FEWEST_CANDIDATES, perMove);
  }

  void run() {
    long end = state.work() + workLimit;
    boolean improved = true;
    for (int pass = 0; pass < PASSES && improved; pass++) {
      improved = false;
      for (int move = 0; move < routes.size() && state.work() < end; move++) {
        improved |= findRoomierTarget(move);
        improved |= findBetterLeaver(move);
        improved |= findBetterTrade(move);
        shown += candidates;
      }
    }
  }

  private boolean findRoomierTarget(int move) {
    int job = routes.job(move);
    int best = routes.to(move);
    int bestUnblocked = best;
    double most = state.headroom(best);
    double mostUnblocked = most;
    for (int i = 0; i < Math.min(candidates, instance.servers()); i++) {
      int server = (shown + i) % instance.servers();
      if (state.headroom(server) < mostUnblocked) {
        continue;
      }
      double headroom = state.headroom(server, job, NO_JOB);
      if (headroom >= mostUnblocked && state.mayRedirect(move, job, server)) {
        if (headroom > most) {
          best = server;
          most = headroom;
        }
        if (atStart.fits(job, server)
            && (headroom > mostUnblocked || !atStart.fits(job, bestUnblocked))) {
          bestUnblocked = server;
          mostUnblocked = headroom;
        }
      }
    }
    // The roomiest target may close a cycle, and so cost a stop.
    return (most > mostUnblocked && state.redirect(move, job, best))
        || (bestUnblocked != routes.to(move) && state.redirect(move, job, bestUnblocked));
  }

  private boolean findBetterLeaver(int move) {
    int source = routes.from(move);
    if (source == Instance.NOWHERE) {
      return false;
    }
    int target = routes.to(move);
    int present = routes.job(move);
    int best = present;
    double most = state.headroom(target);
    int[] residents = instance.residents(source);
    for (int i = 0; i < Math.min(candidates, residents.length); i++) {
      int job = residents[(shown + i) % residents.length];
      double headroom = state.headroom(target, job, present);
      if (headroom > most && state.mayLeave(move, job) && state.mayRedirect(move, job, target)) {
        best = job;
        most = headroom;
      }
    }
    return best != present && state.redirect(move, best, target);
  }

  private boolean findBetterTrade(int move) {
    int job = routes.job(move);
    int target = routes.to(move);
    double now = state.headroom(target);
    int best = move;
    double most = now;
    for (int i = 0; i < Math.min(candidates / 4, routes.size()); i++) {
      int other = (shown + i) % routes.size();
      double headroom = state.headroom(target, routes.job(other), job);
      if (headroom > most) {
        headroom = Math.min(headroom, state.headroom(routes.to(other), job, routes.job(other)));
      }
      if (headroom > most && state.mayTrade(move, job, other)) {
        best = other;
        most = headroom;
      }
    }
    return best != move && state.trade(move, job, best);
  }
}
