package dev.minmove.solver.waves;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.SeededRandom;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Orders a knot: the moves among the servers of one strongly connected component. Moves out of the
 * knot run before it, and moves into it and restarts after it, when they are sure to fit.
 *
 * <p>A server with room for all that it still awaits takes it all, which can harm no other move.
 * Failing that, the first move that fits is made. Failing that, a job on a cycle is stopped.
 */
final class CycleOrdering {
  private static final int NONE = -1;

  private final PendingMoves routes;
  private final Instance instance;
  private final Ledger now;
  private final SeededRandom random;
  // A knot's moves are known by their place in its array. Those to one server form a linked list.
  private final int[] firstArrival;
  private final int[] nextArrival;
  private final boolean[] waiting;
  private final BitSet mayFit = new BitSet();
  private final BitSet relieved = new BitSet();
  private final int[] leftBy;
  private final int[] walkedIn;
  private int[] knot = {};
  private int[] rank = {};
  private int made;
  private int walks;
  private long work;

  CycleOrdering(PendingMoves routes, SeededRandom random) {
    this.routes = routes;
    this.random = random;
    instance = routes.instance();
    now = new Ledger(instance);
    firstArrival = new int[instance.servers()];
    Arrays.fill(firstArrival, NONE);
    nextArrival = new int[routes.size()];
    waiting = new boolean[routes.size()];
    leftBy = new int[instance.servers()];
    walkedIn = new int[instance.servers()];
  }

  /**
   * Finds an order.
   *
   * @param moves the knot, most urgent move first
   * @param exits the moves out of it
   * @param stopped by move, the jobs to stop in any case; more are marked if need be
   * @param ranks by move, receives the order of the live moves
   */
  void untangle(int[] moves, int[] exits, boolean[] stopped, int[] ranks) {
    knot = moves;
    rank = ranks;
    made = 0;
    for (int move : exits) {
      now.remove(routes.job(move), routes.from(move));
    }
    for (int i = knot.length - 1; i >= 0; i--) {
      int move = knot[i];
      waiting[move] = true;
      nextArrival[i] = firstArrival[routes.to(move)];
      firstArrival[routes.to(move)] = i;
      relieved.set(routes.to(move));
      if (stopped[move]) {
        leave(move);
      }
    }
    for (int move : knot) {
      while (waiting[move]) {
        if (!advance()) {
          int stop = chooseStop(move);
          stopped[stop] = true;
          leave(stop);
        }
      }
    }
    undo(exits, stopped);
    work += 8L * knot.length + 2L * exits.length;
  }

  long work() {
    return work;
  }

  private boolean advance() {
    int server = relieved.nextSetBit(0);
    if (server >= 0) {
      relieved.clear(server);
      boolean takesAll = takesAll(server);
      for (int i = firstArrival[server]; i != NONE; i = nextArrival[i]) {
        work += 3;
        if (waiting[knot[i]] && takesAll) {
          make(knot[i]);
        } else if (waiting[knot[i]]) {
          mayFit.set(i);
        }
      }
      return true;
    }
    for (int i = mayFit.nextSetBit(0); i >= 0; i = mayFit.nextSetBit(i)) {
      mayFit.clear(i);
      if (waiting[knot[i]] && now.fits(routes.job(knot[i]), routes.to(knot[i]))) {
        make(knot[i]);
        return true;
      }
    }
    return false;
  }

  private boolean takesAll(int server) {
    int refused = firstArrival[server];
    for (; refused != NONE; refused = nextArrival[refused]) {
      if (waiting[knot[refused]]) {
        if (!now.fits(routes.job(knot[refused]), server)) {
          break;
        }
        now.add(routes.job(knot[refused]), server);
      }
    }
    for (int i = firstArrival[server]; i != refused; i = nextArrival[i]) {
      if (waiting[knot[i]]) {
        now.remove(routes.job(knot[i]), server);
      }
    }
    return refused == NONE;
  }

  private void make(int move) {
    now.add(routes.job(move), routes.to(move));
    rank[move] = made++;
    leave(move);
  }

  private void leave(int move) {
    waiting[move] = false;
    now.remove(routes.job(move), routes.from(move));
    relieved.set(routes.from(move));
  }

  /**
   * The end state is legal, so a server that refuses a job has one that is still to leave. Going
   * from each such server to that job's target must therefore lead round a cycle.
   */
  private int chooseStop(int blocked) {
    walks++;
    int server = routes.to(blocked);
    while (walkedIn[server] != walks) {
      walkedIn[server] = walks;
      leftBy[server] = anyStillToLeave(server);
      server = routes.to(leftBy[server]);
    }
    int best = leftBy[server];
    int bestGain = gain(best);
    for (int on = routes.to(best); on != server; on = routes.to(leftBy[on])) {
      int gain = gain(leftBy[on]);
      if (gain > bestGain || (gain == bestGain && routes.lighter(leftBy[on], best, now))) {
        best = leftBy[on];
        bestGain = gain;
      }
    }
    return best;
  }

  private int anyStillToLeave(int server) {
    int first = routes.first(server);
    int count = routes.end(server) - first;
    int start = count == 1 ? 0 : random.below(count);
    for (int i = 0; i < count; i++) {
      work++;
      if (waiting[first + (start + i) % count]) {
        return first + (start + i) % count;
      }
    }
    throw new IllegalStateException(
        "the end state breaks server " + server + ", which gains a job");
  }

  /** Returns how many moves would fit, each on its own, once this move's job has stopped. */
  private int gain(int move) {
    int source = routes.from(move);
    int gain = 0;
    now.remove(routes.job(move), source);
    for (int i = firstArrival[source]; i != NONE; i = nextArrival[i]) {
      work += 2;
      if (waiting[knot[i]] && now.fits(routes.job(knot[i]), source)) {
        gain++;
      }
    }
    now.add(routes.job(move), source);
    return gain;
  }

  private void undo(int[] exits, boolean[] stopped) {
    for (int move : knot) {
      firstArrival[routes.to(move)] = NONE;
      now.move(
          routes.job(move), stopped[move] ? Instance.NOWHERE : routes.to(move), routes.from(move));
    }
    for (int move : exits) {
      now.add(routes.job(move), routes.from(move));
    }
    mayFit.clear();
    relieved.clear();
  }
}
