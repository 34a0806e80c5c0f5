package dev.minmove.solver.pattern;

import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The linear program that mixes the known patterns at least cost, so that every job given up is
 * taken in. Its duals are the next prices. Nothing is proved in floating point: if it errs, the
 * prices are poor and the bound is weak.
 *
 * <p>A row may be left short or over at a cost, which keeps each price inside a box and stops the
 * prices from swinging. A pattern that a branch rules out only becomes very dear. So one basis
 * stays feasible through every change.
 */
final class MasterProgram {
  /** The inverse is dense, so a pivot costs the square of this. */
  static final int MAX_ROWS = 640;

  static final double NEGLIGIBLE = 1e-4;

  private static final double TOLERANCE = 1e-9;

  private final Subproblem problem;
  private final WorkBudget budget;
  private final SeededRandom random;
  private final int[] rowOfKind;
  private final IntList kindOfRow = new IntList();
  private final double[] demand;
  private final List<Column> shortfalls = new ArrayList<>();
  private final List<Column> surpluses = new ArrayList<>();
  private final List<List<Column>> columns = new ArrayList<>();
  private Basis basis;
  private boolean started;
  private double tolerance = TOLERANCE;
  private long solves;
  private int cursor;
  private @Nullable Column entering;
  private double steepest;

  MasterProgram(Subproblem problem, WorkBudget budget) {
    this.problem = problem;
    this.budget = budget;
    random = budget.random(2);
    rowOfKind = new int[problem.kinds().count()];
    Arrays.fill(rowOfKind, -1);
    demand = new double[Math.min(MAX_ROWS, problem.kinds().count())];
    for (int server = 0; server < problem.servers(); server++) {
      columns.add(new ArrayList<>());
    }
    basis = new Basis(new Column[0], 0, budget);
  }

  /** Gives a kind a row if it has none; a kind that no pattern moves needs none. False if full. */
  boolean ensureRow(int kind) {
    if (rowOfKind[kind] < 0 && kindOfRow.size() < demand.length) {
      int row = kindOfRow.size();
      rowOfKind[kind] = row;
      kindOfRow.add(kind);
      // Uneven slivers off the demands keep the simplex method from circling on ties.
      demand[row] = problem.homeless(kind) - 1e-7 * (1 + random.fraction());
      shortfalls.add(new Column(row, 1, randomBits()));
      surpluses.add(new Column(row, -1, randomBits()));
      if (started) {
        addRowToBasis(row, demand[row]);
      }
    }
    return rowOfKind[kind] >= 0;
  }

  /** Adds a pattern; false if there is no room for its rows. */
  boolean add(Pattern pattern) {
    int[] rows = new int[pattern.size()];
    int[] entries = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      if (!ensureRow(pattern.kind(i))) {
        return false;
      }
      rows[i] = rowOfKind[pattern.kind(i)];
      entries[i] = pattern.change(i);
    }
    columns.get(pattern.server()).add(new Column(pattern, rows, entries, randomBits()));
    return true;
  }

  private int randomBits() {
    return random.below(1 << 30);
  }

  /** Starts from a basis of one pattern per server. Each must have one. */
  private void restart() {
    Column[] keys = new Column[columns.size()];
    double[] lacking = demand.clone();
    for (int server = 0; server < keys.length; server++) {
      keys[server] = started ? basis.key(server) : columns.get(server).get(0);
      for (int i = 0; i < keys[server].rows.length; i++) {
        lacking[keys[server].rows[i]] -= keys[server].entries[i];
      }
    }
    for (Column column : basis.working()) {
      column.basic = false;
      column.value = 0;
    }
    basis = new Basis(keys, demand.length, budget);
    started = true;
    for (int row = 0; row < kindOfRow.size(); row++) {
      addRowToBasis(row, lacking[row]);
    }
  }

  private void addRowToBasis(int row, double lacking) {
    basis.addRow((lacking > 0 ? shortfalls : surpluses).get(row), Math.abs(lacking));
  }

  /** Bans the patterns that the limits rule out, and lets the others back in. */
  void restrict(BranchLimits limits) {
    for (int server = 0; server < columns.size(); server++) {
      limits.focus(server);
      for (Column column : columns.get(server)) {
        column.banned = !limits.allows(Objects.requireNonNull(column.pattern));
      }
      budget.spend(20 + 4L * columns.get(server).size());
    }
  }

  /** Solves with each price within a distance of its centre. */
  void solve(double[] centre, double distance) {
    if (!started || drifted()) {

      restart();
    }
    solves++;
    setCosts(centre, distance);
    basis.computeDuals();
    for (int pivots = 20 * (kindOfRow.size() + columns.size()); pivots > 0; pivots--) {
      Column column = findEntering();
      if (column == null || budget.exhausted()) {
        break;
      }

      if (!basis.pivot(column)) {
        restart();
        basis.computeDuals();
      }
    }
    forgetUnused();
  }

  private void setCosts(double[] centre, double distance) {
    double highestPrice = 1;
    for (int row = 0; row < kindOfRow.size(); row++) {
      double price = centre[kindOfRow.get(row)];
      shortfalls.get(row).cost = price + distance;
      surpluses.get(row).cost = -Math.max(0, price - distance);
      highestPrice = Math.max(highestPrice, price + distance);
    }
    tolerance = TOLERANCE * highestPrice;
    for (List<Column> ofServer : columns) {
      for (Column column : ofServer) {
        column.cost = costOf(column) + (column.banned ? 100 * highestPrice : 0);
      }
      budget.spend(ofServer.size());
    }
  }

  private double costOf(Column column) {
    return column.pattern == null
        ? 0
        : (double) column.pattern.cost() / problem.kinds().highestCost();
  }

  /** Takes the best column of the next few servers that have any, rather than look at them all. */
  private @Nullable Column findEntering() {
    entering = null;
    steepest = 0;
    double[] duals = basis.duals();
    for (int row = 0; row < kindOfRow.size(); row++) {
      Column unit =
          duals[row] > shortfalls.get(row).cost ? shortfalls.get(row) : surpluses.get(row);
      consider(unit, unit.cost - unit.entries[0] * duals[row]);
    }
    long seen = 0;
    long enough = 2L * kindOfRow.size();
    for (int i = 0; i < columns.size() && (entering == null || seen < enough); i++) {
      cursor = (cursor + 1) % columns.size();
      double ofKey = basis.netCost(basis.key(cursor));
      for (Column column : columns.get(cursor)) {
        if (!column.basic && !column.banned) {
          consider(column, basis.netCost(column) - ofKey);
        }
      }
      seen += 1 + columns.get(cursor).size();
    }
    budget.spend(2 * seen + kindOfRow.size());
    return entering;
  }

  private void consider(Column column, double reducedCost) {
    if (reducedCost < -tolerance && !column.basic) {
      double slope = reducedCost * reducedCost / basis.squaredEdgeLength(column);
      if (slope > steepest) {
        steepest = slope;
        entering = column;
      }
    }
  }

  /** The knapsack finds a forgotten pattern again if it is wanted. */
  private void forgetUnused() {
    int keep = 6 + 6 * kindOfRow.size() / Math.max(1, columns.size());
    for (List<Column> ofServer : columns) {
      for (Column column : ofServer) {
        column.lastUsed = column.basic || column.lastUsed == 0 ? solves : column.lastUsed;
      }
      if (ofServer.size() > 2 * keep) {
        ofServer.sort(Comparator.comparingLong(column -> -column.lastUsed));
        ofServer.subList(keep, ofServer.size()).removeIf(column -> !column.basic);
      }
    }
  }

  /** Returns whether rounding errors have piled up so far that the rows no longer hold. */
  private boolean drifted() {
    double[] lacking = demand.clone();
    for (Column column : basics()) {
      for (int i = 0; i < column.rows.length; i++) {
        lacking[column.rows[i]] -= column.entries[i] * column.value;
      }
    }
    for (double amount : lacking) {
      if (!(Math.abs(amount) < NEGLIGIBLE / 10)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the columns of the basis. */
  List<Column> basics() {
    List<Column> basics = new ArrayList<>(basis.working());
    for (int server = 0; server < columns.size(); server++) {
      basics.add(basis.key(server));
    }
    budget.spend(4L * basics.size());
    return basics;
  }

  /** Returns a kind's price in units of the highest move cost. */
  double price(int kind) {
    return rowOfKind[kind] < 0 ? 0 : basis.duals()[rowOfKind[kind]];
  }

  /** Returns a pattern that is as good as any known for a server at the prices, unless banned. */
  @Nullable Pattern favourite(int server) {
    return !started || basis.key(server).banned ? null : basis.key(server).pattern;
  }

  /** Returns the least gain, in units of the highest move cost, that is not a rounding error. */
  double tolerance() {
    return 10 * tolerance;
  }

  /** Returns whether the solution leans on the box, so that a wider one might change it. */
  boolean boxedIn() {
    for (Column column : basis.working()) {
      if (column.pattern == null && column.cost != 0 && column.value > NEGLIGIBLE) {
        return true;
      }
    }
    return false;
  }

  /** Returns the cost of the mix; infinite unless it keeps the limits and places every job. */
  double cost() {
    double cost = 0;
    for (Column column : basics()) {
      if (column.value > NEGLIGIBLE
          && (column.banned || (column.pattern == null && column.entries[0] > 0))) {
        return Double.POSITIVE_INFINITY;
      }
      cost += column.value * costOf(column);
    }
    return problem.unavoidableCost() + cost * problem.kinds().highestCost();
  }
}
