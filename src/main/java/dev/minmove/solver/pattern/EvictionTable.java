package dev.minmove.solver.pattern;

import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.WorkBudget;

/**
 * The most that one server can earn by giving up some residents and then taking jobs in. It looks
 * at one resource at a time and rounds the room that is freed up to a grid, so it never
 * underestimates.
 */
final class EvictionTable {
  /** The gain of a state from which no legal content can be reached. */
  static final long HOPELESS = Long.MIN_VALUE / 2;

  private final Subproblem problem;
  private final IntakeTable intake;
  private final WorkBudget budget;
  private final long[][] best;
  private final long[] startingRoom;
  private final int[] shift;
  private final int[] cells;

  EvictionTable(Subproblem problem, IntakeTable intake, WorkBudget budget) {
    this.problem = problem;
    this.intake = intake;
    this.budget = budget;
    best = new long[problem.resources()][0];
    startingRoom = new long[problem.resources()];
    shift = new int[problem.resources()];
    cells = new int[problem.resources()];
  }

  /**
   * Fills the table for one server.
   *
   * @param room what it has with all these residents; negative for an overload
   * @param residents the kind of each job that it may give up
   * @param losses what giving up each one costs
   */
  void fill(int server, long[] room, IntList residents, long[] losses) {
    int count = residents.size();
    for (int r = 0; r < room.length; r++) {
      long range = 0;
      for (int i = 0; i < count; i++) {
        range += problem.kinds().load(residents.get(i), r);
      }
      startingRoom[r] = room[r];
      shift[r] = intake.shiftFor(range);
      int width = cell(r, range) + 1;
      cells[r] = width;
      if (best[r].length < (count + 1) * width) {
        best[r] = new long[2 * (count + 1) * width];
      }
      long[] table = best[r];
      for (int cell = 0; cell < width; cell++) {
        long left = room[r] + Math.min(range, (long) cell << shift[r]);
        table[count * width + cell] =
            left < 0 ? HOPELESS : problem.host(server).accepts() ? intake.most(r, 0, left) : 0;
      }
      for (int i = count - 1; i >= 0; i--) {
        fillRow(
            table, i * width, width, cell(r, problem.kinds().load(residents.get(i), r)), losses[i]);
      }
      budget.spend((count + 3L) * width / 5);
    }
  }

  private static void fillRow(long[] table, int start, int width, int freed, long loss) {
    int below = start + width;
    for (int cell = 0; cell < width - freed; cell++) {
      table[start + cell] = Math.max(table[below + cell], table[below + cell + freed] - loss);
    }
    long withAllFreed = table[below + width - 1] - loss;
    for (int cell = width - freed; cell < width; cell++) {
      table[start + cell] = Math.max(table[below + cell], withAllFreed);
    }
  }

  private int cell(int resource, long freed) {
    return (int) -(-freed >> shift[resource]);
  }

  /** Returns the most still to be earned with this room and the residents from a position on. */
  long most(int position, long[] room) {
    long most = Long.MAX_VALUE;
    for (int r = 0; r < room.length; r++) {
      most = Math.min(most, best[r][position * cells[r] + cell(r, room[r] - startingRoom[r])]);
    }
    return most;
  }
}
