package dev.minmove.solver.local;

import dev.minmove.solver.model.IntSet;
import java.util.Arrays;

/**
 * What each broken server counts for. A server's weight grows while it stays broken, until a search
 * would sooner break another: that is how it leaves a local minimum.
 */
final class ViolationWeights {
  /** Makes the last sliver of an overload worth removing. */
  private static final double FOR_BEING_BROKEN = 0.3;

  private static final double GROWTH = 0.02;

  /** At this weight all are scaled down, so that old troubles are forgotten. */
  private static final double MAX_WEIGHT = 1000;

  private final Placement placement;
  private final double[] weight;
  private final double[] current;
  private final IntSet broken;

  ViolationWeights(Placement placement) {
    this.placement = placement;
    int servers = placement.instance().servers();
    weight = new double[servers];
    current = new double[servers];
    broken = new IntSet(servers);
    Arrays.fill(weight, 1);
  }

  IntSet broken() {
    return broken;
  }

  /** Returns how a server's penalty would change with one job coming and one going. */
  double change(int server, int coming, int going) {
    return of(server, coming, going) - current[server];
  }

  /** Returns the most by which a server's penalty can fall. */
  double current(int server) {
    return current[server];
  }

  double weight(int server) {
    return weight[server];
  }

  /** Returns the penalty for an excess at a weight of 1, or a little less for a tiny excess. */
  static double unweighted(double excess) {
    return excess + Math.min(FOR_BEING_BROKEN, excess * 1e9);
  }

  private double of(int server, int coming, int going) {
    double excess = placement.excess(server, coming, going);
    return excess > 0 ? weight[server] * (excess + FOR_BEING_BROKEN) : 0;
  }

  void update(int server) {
    current[server] = of(server, Placement.NO_JOB, Placement.NO_JOB);
    broken.set(server, current[server] > 0);
  }

  void forget(int server) {
    current[server] = 0;
    broken.set(server, false);
  }

  void raise(int server) {
    weight[server] += 1 + GROWTH * weight[server];
    if (weight[server] > MAX_WEIGHT) {
      for (int other = 0; other < weight.length; other++) {
        double old = weight[other];
        weight[other] = 1 + (old - 1) / 4;
        current[other] *= weight[other] / old;
      }
    }
    update(server);
  }
}
