package dev.minmove.solver.pattern;

import org.jspecify.annotations.Nullable;

/** A variable of the master program: a server's pattern, or the excess or lack in one row. */
final class Column {
  static final int NO_SERVER = -1;

  final @Nullable Pattern pattern;
  final int server;
  final int[] rows;
  final int[] entries;

  /** Random bits, for {@link EdgeLengths}. */
  final int signs;

  double cost;
  double value;
  boolean basic;

  /** Set for a pattern that the present branch rules out. */
  boolean banned;

  /** The last solve at whose end it was basic. */
  long lastUsed;

  Column(Pattern pattern, int[] rows, int[] entries, int signs) {
    this.signs = signs;
    this.pattern = pattern;
    this.rows = rows;
    this.entries = entries;
    server = pattern.server();
  }

  Column(int row, int entry, int signs) {
    this.signs = signs;
    pattern = null;
    server = NO_SERVER;
    rows = new int[] {row};
    entries = new int[] {entry};
  }

  double times(double[] vector) {
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      sum += entries[i] * vector[rows[i]];
    }
    return sum;
  }
}
