package dev.minmove.solver.pattern;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how far the solution moves per unit of an entering column, so that the simplex method
 * can take the steepest edge. Give every column a random cost of 1 or -1: the square of a column's
 * reduced cost is then, on average, its edge's squared length. So this keeps the duals of a few
 * such cost vectors, which a pivot updates as cheaply as the real ones.
 */
final class EdgeLengths {
  private static final int SAMPLES = 8;

  private final double[] duals;
  private final double[] reducedCosts = new double[SAMPLES];

  EdgeLengths(int maxRows) {
    duals = new double[maxRows * SAMPLES];
  }

  void addRow(int row, Column unit) {
    for (int i = 0; i < SAMPLES; i++) {
      duals[row * SAMPLES + i] = randomCost(unit, i) * unit.entries[0];
    }
  }

  /** Returns a multiple of the squared length of a column's edge. */
  double measure(Column column, @Nullable Column key) {
    Arrays.fill(reducedCosts, 0);
    addNetCost(column, 1);
    if (key != null) {
      addNetCost(key, -1);
    }
    double sum = SAMPLES;
    for (double reducedCost : reducedCosts) {
      sum += reducedCost * reducedCost;
    }
    return sum;
  }

  /** Takes note that the column last measured has entered, in this row of the new inverse. */
  void pivot(double[] inverseRow, int rows) {
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < SAMPLES; i++) {
        duals[row * SAMPLES + i] += reducedCosts[i] * inverseRow[row];
      }
    }
  }

  private void addNetCost(Column column, int sign) {
    for (int i = 0; i < SAMPLES; i++) {
      reducedCosts[i] += sign * randomCost(column, i);
    }
    for (int k = 0; k < column.rows.length; k++) {
      int start = column.rows[k] * SAMPLES;
      double entry = sign * column.entries[k];
      for (int i = 0; i < SAMPLES; i++) {
        reducedCosts[i] -= entry * duals[start + i];
      }
    }
  }

  private static int randomCost(Column column, int sample) {
    return ((column.signs >> sample) & 1) * 2 - 1;
  }
}
