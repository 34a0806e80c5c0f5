package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import java.util.Arrays;

/**
 * Estimates the change in penalty for one job against all of a step's targets, or all its partners.
 * It sees only capacity, so it errs low, and few candidates are left to be weighed exactly. The
 * figures are copied into columns, over which the loops are several times faster.
 */
final class HarmScreen {
  private final Placement placement;
  private final Instance instance;
  private final ViolationWeights penalties;
  private final double[][] room;
  private final double[][] load;
  private final double[] weight;
  private final double[] current;
  private final double[] there;
  private final double[] here;
  private int size;

  HarmScreen(Placement placement, ViolationWeights penalties, int most) {
    this.placement = placement;
    this.penalties = penalties;
    instance = placement.instance();
    room = new double[instance.resources()][most];
    load = new double[instance.resources()][most];
    weight = new double[most];
    current = new double[most];
    there = new double[most];
    here = new double[most];
  }

  void showTargets(IntList servers) {
    size = servers.size();
    for (int i = 0; i < size; i++) {
      show(i, servers.get(i));
    }
  }

  void showPartners(IntList jobs) {
    size = jobs.size();
    for (int i = 0; i < size; i++) {
      show(i, placement.serverOf(jobs.get(i)));
      for (int r = 0; r < room.length; r++) {
        load[r][i] = (double) instance.load(jobs.get(i), r);
        room[r][i] += load[r][i];
      }
    }
  }

  private void show(int index, int server) {
    weight[index] = penalties.weight(server);
    current[index] = penalties.current(server);
    for (int r = 0; r < room.length; r++) {
      room[r][index] = (double) placement.free(server, r);
    }
  }

  /**
   * Returns, for each candidate, the least change on its server if a job came. The array is reused.
   */
  double[] arrivals(int job) {
    Arrays.fill(there, 0, size, 0);
    for (int r = 0; r < room.length; r++) {
      addExcess(there, (double) instance.load(job, r), -1, room[r], placement.relative(1, r));
    }
    for (int i = 0; i < size; i++) {
      there[i] = weight[i] * ViolationWeights.unweighted(there[i]) - current[i];
    }
    return there;
  }

  /** Returns, for each partner, the least change on both servers if it swapped with a job. */
  double[] swaps(int job) {
    int server = placement.serverOf(job);
    Arrays.fill(here, 0, size, 0);
    for (int r = 0; r < room.length; r++) {
      long left = placement.free(server, r) + instance.load(job, r);
      addExcess(here, (double) -left, 1, load[r], placement.relative(1, r));
    }
    double[] changes = arrivals(job);
    double ownWeight = penalties.weight(server);
    double own = penalties.current(server);
    for (int i = 0; i < size; i++) {
      changes[i] += ownWeight * ViolationWeights.unweighted(here[i]) - own;
    }
    return changes;
  }

  /** Without a branch, so that the compiler can use vector instructions. */
  private void addExcess(double[] sums, double base, double sign, double[] column, double scale) {
    double half = scale / 2;
    for (int i = 0; i < size; i++) {
      double over = base + sign * column[i];
      sums[i] += (over + Math.abs(over)) * half;
    }
  }
}
