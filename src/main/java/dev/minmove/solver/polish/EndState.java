package dev.minmove.solver.polish;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.waves.MoveOrder;
import dev.minmove.solver.waves.PendingMoves;
import java.util.BitSet;

/**
 * The changes that a repair allows. None alters its cost, makes its order worse, or alters which
 * servers end up legal.
 */
final class EndState {
  static final int NO_JOB = Ledger.NO_JOB;

  private final MoveOrder ordering;
  private final PendingMoves routes;
  private final Instance instance;
  private final Ledger end;
  private final BitSet moved = new BitSet();

  // By server and resource: the load at the end, and the share of the capacity that one step is.
  private final long[] used;
  private final double[] sharePerStep;
  private final int resources;
  private final double[] headroom;

  private long work;

  EndState(MoveOrder ordering) {
    this.ordering = ordering;
    routes = ordering.routes();
    instance = routes.instance();
    end = new Ledger(instance);

    for (int move = 0; move < routes.size(); move++) {
      end.move(routes.job(move), routes.from(move), routes.to(move));
      moved.set(routes.job(move));
    }
    resources = instance.resources();
    headroom = new double[instance.servers()];
    used = new long[instance.servers() * resources];
    sharePerStep = new double[used.length];
    for (int server = 0; server < instance.servers(); server++) {
      for (int r = 0; r < resources; r++) {
        sharePerStep[server * resources + r] = 1 / exactCapacity(server, r);
      }
      measure(server);
    }
  }

  private void measure(int server) {
    if (server != Instance.NOWHERE) {
      for (int r = 0; r < resources; r++) {
        used[server * resources + r] = instance.capacity(server, r) - end.free(server, r);
      }
      headroom[server] = headroomWith(server, NO_JOB, NO_JOB);
    }
  }

  void spend(long units) {
    work += units;
  }

  PendingMoves routes() {
    return routes;
  }

  long work() {
    return work + ordering.work();
  }

  /** Returns whether a job from a move's source may be the one that leaves. */
  boolean mayLeave(int move, int job) {
    work++;
    int present = routes.job(move);
    return job == present
        || (!moved.get(job)
            && !instance.pinned(job)
            && instance.cost(job) == instance.cost(present)
            && end.fitsInPlaceOf(present, job, routes.from(move))
            && !spreads(job)
            && !spreads(present)
            && !instance.choosesItsWay(job));
  }

  private boolean spreads(int job) {
    return instance.rules().spreadSeats(job).length > 0;
  }

  /** Returns whether a move may be changed to take a job that may leave to a server. */
  boolean mayRedirect(int move, int job, int server) {
    work++;
    if (!instance.mayEnter(job, server) || !end.spread().fits(job, routes.to(move), server)) {
      return false;
    }
    if (server == routes.to(move)) {
      return job != routes.job(move) && end.fitsInPlaceOf(job, routes.job(move), server);
    }
    return end.fits(job, server) && server != routes.from(move);
  }

  /** Returns whether a move, taking a job that may leave, may trade targets with another. */
  boolean mayTrade(int move, int job, int other) {
    work += 2;
    return routes.to(move) != routes.to(other)
        && routes.from(move) != routes.to(other)
        && routes.to(move) != routes.from(other)
        && end.fitsInPlaceOf(job, routes.job(other), routes.to(other))
        && end.fitsInPlaceOf(routes.job(other), routes.job(move), routes.to(move))
        && instance.mayEnter(job, routes.to(other))
        && instance.mayEnter(routes.job(other), routes.to(move))
        && end.spread().fits(job, routes.to(move), routes.to(other))
        && end.spread().fits(routes.job(other), routes.to(other), routes.to(move));
  }

  /** Makes a change that {@link #mayRedirect} allows, unless its order is worse. */
  boolean redirect(int move, int job, int server) {
    int oldJob = routes.job(move);
    int oldTarget = routes.to(move);
    set(move, job, server);
    boolean kept = ordering.reorder(routes.from(move), oldTarget, server);
    if (!kept) {
      set(move, oldJob, oldTarget);
    }
    return kept;
  }

  /** Makes a change that {@link #mayTrade} allows, unless its order is worse. */
  boolean trade(int move, int job, int other) {
    int oldJob = routes.job(move);
    int first = routes.to(move);
    int second = routes.to(other);
    set(move, job, second);
    set(other, routes.job(other), first);
    boolean kept = ordering.reorder(routes.from(move), routes.from(other), first, second);
    if (!kept) {
      set(move, oldJob, first);
      set(other, routes.job(other), second);
    }
    return kept;
  }

  private void set(int move, int job, int server) {
    end.move(routes.job(move), routes.to(move), routes.from(move));
    measure(routes.to(move));
    moved.clear(routes.job(move));
    routes.set(move, job, server);
    end.move(job, routes.from(move), server);
    measure(routes.from(move));
    measure(server);
    moved.set(job);
    work += 8;
  }

  /** Returns the free share of a server's scarcest resource, if one job came and another went. */
  double headroom(int server, int coming, int going) {
    work += resources;
    return headroomWith(server, coming, going);
  }

  private double headroomWith(int server, int coming, int going) {
    double fullest = 0;
    for (int r = 0, cell = server * resources; r < resources; r++, cell++) {
      long load =
          used[cell]
              + (coming == NO_JOB ? 0 : instance.load(coming, r))
              - (going == NO_JOB ? 0 : instance.load(going, r));
      double share = load * sharePerStep[cell];
      fullest = share > fullest ? share : fullest;
    }
    return 1 - fullest;
  }

  /** The search rounds capacities down to whole steps of the loads, but loads will change. */
  private double exactCapacity(int server, int resource) {
    return instance.capacity(server, resource)
        + instance.capacityLost(server, resource) / (double) instance.unit(resource);
  }

  double headroom(int server) {
    work++;
    return headroom[server];
  }
}
