package dev.minmove.solver.pattern;

import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A simplex basis with generalised upper bounds (Dantzig and Van Slyke). Each server's patterns add
 * up to one; that is kept implicit by calling one of them the key and measuring the others from it.
 * The inverse therefore has one row per kind of job, however many servers there are.
 */
final class Basis {
  private static final double SMALLEST_PIVOT = 1e-7;
  private static final double ZERO = 1e-11;

  private final WorkBudget budget;
  private final Column[] keys;
  private final double[] keyRate;
  private final IntSet movingKeys;
  private final List<Column> working = new ArrayList<>();
  private final double[][] inverse;
  private final double[] duals;
  private final double[] direction;
  private final EdgeLengths edges;

  Basis(Column[] keys, int maxRows, WorkBudget budget) {
    this.budget = budget;
    this.keys = keys;
    keyRate = new double[keys.length];
    movingKeys = new IntSet(keys.length);
    inverse = new double[maxRows][];
    duals = new double[maxRows];
    direction = new double[maxRows];
    edges = new EdgeLengths(maxRows);
    for (Column key : keys) {
      key.basic = true;
      key.value = 1;
    }
  }

  Column key(int server) {
    return keys[server];
  }

  List<Column> working() {
    return working;
  }

  double[] duals() {
    return duals;
  }

  /** Adds a row in which no basic column has an entry, except perhaps the keys. */
  void addRow(Column unit, double value) {
    int row = working.size();
    inverse[row] = new double[inverse.length];
    inverse[row][row] = unit.entries[0];
    edges.addRow(row, unit);
    unit.basic = true;
    unit.value = value;
    working.add(unit);
    budget.spend(inverse.length / 8);
  }

  void computeDuals() {
    Arrays.fill(duals, 0);
    for (int i = 0; i < working.size(); i++) {
      Column column = working.get(i);
      addTo(duals, inverse[i], column.cost - (column.server < 0 ? 0 : keys[column.server].cost));
    }
  }

  /** Returns a column's cost less what its entries are worth at the duals. */
  double netCost(Column column) {
    return column.cost - column.times(duals);
  }

  double reducedCost(Column column) {
    return netCost(column) - (column.server < 0 ? 0 : netCost(keys[column.server]));
  }

  double squaredEdgeLength(Column column) {
    budget.spend(4 + 2L * column.rows.length);
    return edges.measure(column, column.server < 0 ? null : keys[column.server]);
  }

  /** Brings a column in; false if rounding has left no column that could go out. */
  boolean pivot(Column entering) {
    double reducedCost = reducedCost(entering);
    findDirection(entering);
    squaredEdgeLength(entering);
    Column leaving = null;
    double step = Double.POSITIVE_INFINITY;
    for (int i = 0; i < working.size() + movingKeys.size(); i++) {
      Column column = moving(i);
      double rate = rate(i);
      // The added sliver settles near ties in favour of the larger, safer pivot.
      if (rate > SMALLEST_PIVOT && (column.value + ZERO) / rate < step) {
        step = (column.value + ZERO) / rate;
        leaving = column;
      }
    }
    if (leaving == null) {
      return false;
    }
    int position = working.indexOf(leaving);
    step = leaving.value / (position >= 0 ? direction[position] : keyRate[leaving.server]);
    for (int i = 0; i < working.size() + movingKeys.size(); i++) {
      moving(i).value = Math.max(0, moving(i).value - step * rate(i));
    }
    entering.value = step;
    entering.basic = true;
    leaving.value = 0;
    leaving.basic = false;
    position = position >= 0 ? position : demoteKey(leaving.server);
    if (position < 0) {
      keys[entering.server] = entering;
    } else {
      replace(position, entering);
      addTo(duals, inverse[position], reducedCost);
      edges.pivot(inverse[position], working.size());
      budget.spend(2L * working.size());
    }
    return true;
  }

  private Column moving(int index) {
    int rows = working.size();
    return index < rows ? working.get(index) : keys[movingKeys.get(index - rows)];
  }

  private double rate(int index) {
    int rows = working.size();
    return index < rows ? direction[index] : keyRate[movingKeys.get(index - rows)];
  }

  /** Finds how fast each basic column falls as the entering one rises. */
  private void findDirection(Column entering) {
    while (!movingKeys.isEmpty()) {
      int server = movingKeys.get(movingKeys.size() - 1);
      keyRate[server] = 0;
      movingKeys.set(server, false);
    }
    Column key = entering.server < 0 ? null : keys[entering.server];
    if (key != null) {
      keyRate[key.server] = 1;
      movingKeys.set(key.server, true);
    }
    for (int i = 0; i < working.size(); i++) {
      double rate = entering.times(inverse[i]) - (key == null ? 0 : key.times(inverse[i]));
      direction[i] = Math.abs(rate) < ZERO ? 0 : rate;
      int server = working.get(i).server;
      if (server >= 0 && direction[i] != 0) {
        keyRate[server] -= rate;
        movingKeys.set(server, true);
      }
    }
    budget.spend(working.size() * (6L + entering.rows.length) / 2);
  }

  /** Has a server's key trade places with another basic column of it; -1 if there is none. */
  private int demoteKey(int server) {
    int position = -1;
    for (int i = 0; i < working.size(); i++) {
      if (working.get(i).server == server) {
        if (position < 0) {
          position = i;
        } else {
          addTo(inverse[position], inverse[i], 1);
        }
      }
    }
    if (position >= 0) {
      scale(inverse[position], -1);
      direction[position] = keyRate[server];
      keys[server] = working.set(position, keys[server]);
    }
    return position;
  }

  private void replace(int position, Column entering) {
    scale(inverse[position], 1 / direction[position]);
    for (int i = 0; i < working.size(); i++) {
      if (i != position) {
        addTo(inverse[i], inverse[position], -direction[i]);
      }
    }
    working.set(position, entering);
  }

  private void addTo(double[] sum, double[] term, double factor) {
    if (factor != 0) {
      int rows = working.size();
      for (int i = 0; i < rows; i++) {
        sum[i] += factor * term[i];
      }
      budget.spend(2 + rows / 16);
    }
  }

  private void scale(double[] row, double factor) {
    for (int i = 0; i < working.size(); i++) {
      row[i] *= factor;
    }
  }
}
