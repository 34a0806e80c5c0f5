package dev.minmove.solver.pattern;

import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;

/**
 * The most that a given room can earn by taking in jobs, shared by all servers. It looks at one
 * resource at a time, ignores every rule, and rounds loads down to a grid of bounded size; each of
 * these can only raise the figure.
 */
final class IntakeTable {
  private static final int CELLS_FOR_ONE_RESOURCE = 512;
  private static final int CELLS_FOR_SEVERAL = 256;

  private final Subproblem problem;
  private final WorkBudget budget;
  private final int[] shift;
  private final int[] cells;
  private final long[][] best;
  private final double[] size;
  private int[] kinds = {};

  IntakeTable(Subproblem problem, WorkBudget budget) {
    this.problem = problem;
    this.budget = budget;
    shift = new int[problem.resources()];
    cells = new int[problem.resources()];
    best = new long[problem.resources()][0];
    size = new double[problem.kinds().count()];
    for (int r = 0; r < cells.length; r++) {
      long mostRoom = 0;
      for (int server = 0; server < problem.servers(); server++) {
        mostRoom = Math.max(mostRoom, problem.host(server).room(r));
      }
      shift[r] = shiftFor(mostRoom);
      cells[r] = (int) (mostRoom >> shift[r]) + 1;
      for (int kind = 0; kind < size.length; kind++) {
        size[kind] += problem.kinds().load(kind, r) / (mostRoom + 1.0);
      }
    }
  }

  /** Returns by how many bits to shorten amounts so that a range of them fits the grid. */
  int shiftFor(long range) {
    int limit = problem.resources() == 1 ? CELLS_FOR_ONE_RESOURCE : CELLS_FOR_SEVERAL;
    return Long.SIZE - Long.numberOfLeadingZeros(range / limit);
  }

  /** Returns a kind's loads as one number. */
  double size(int kind) {
    return size[kind];
  }

  void fill(Prices prices, BranchLimits limits) {
    IntList priced = new IntList();
    for (int kind = 0; kind < problem.kinds().count(); kind++) {
      if (prices.of(kind) > 0 && limits.uncommitted(kind) > 0) {
        priced.add(kind);
      }
    }
    kinds = Sorting.by(priced.toArray(), kind -> -size[kind]);
    for (int r = 0; r < cells.length; r++) {
      int needed = (kinds.length + 1) * cells[r];
      if (best[r].length < needed) {
        best[r] = new long[needed + needed / 2];
      }
      Arrays.fill(best[r], needed - cells[r], needed, 0);
      for (int i = kinds.length - 1; i >= 0; i--) {
        fillRow(r, i, prices.of(kinds[i]), limits.uncommitted(kinds[i]));
      }
    }
    budget.spend(problem.kinds().count() + 10L * kinds.length);
  }

  private void fillRow(int resource, int position, long price, int copies) {
    long[] table = best[resource];
    int width = cells[resource];
    int start = position * width;
    System.arraycopy(table, start + width, table, start, width);
    long load = problem.kinds().load(kinds[position], resource) >> shift[resource];
    if (load >= width) {
      return;
    }
    if (load > 0 && copies >= (width - 1) / load) {
      for (int cell = start + (int) load; cell < start + width; cell++) {
        table[cell] = Math.max(table[cell], table[cell - (int) load] + price);
      }
      budget.spend(width / 4);
      return;
    }
    // Bundles of 1, 2, 4, ... copies can make up any number of them.
    for (int bundle = 1, left = copies; left > 0; left -= bundle, bundle *= 2) {
      int count = Math.min(bundle, left);
      int step = count * (int) load;
      long gain = count * price;
      for (int cell = start + width - 1; cell >= start + step; cell--) {
        table[cell] = Math.max(table[cell], table[cell - step] + gain);
      }
      budget.spend(width / 4);
    }
  }

  /** Returns the kinds that are worth taking in, largest first. The array is shared. */
  int[] kinds() {
    return kinds;
  }

  /** Returns the most that room in one resource can earn from the kinds at and after a position. */
  long most(int resource, int position, long room) {
    int cell = (int) Math.min(room >> shift[resource], cells[resource] - 1);
    return best[resource][position * cells[resource] + cell];
  }
}
