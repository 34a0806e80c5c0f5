package dev.minmove.format.csv;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.DecimalMark;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One table: its headings, its rows, and the places of its faults. */
final class Sheet {
  private final String source;
  private final Row headings;
  private final char delimiter;
  private final AmountWarnings amounts;
  private final Consumer<String> warnings;
  private final List<Row> rows = new ArrayList<>();

  /** The columns with a heading that nothing has claimed yet. */
  private final Set<Integer> unread = new TreeSet<>();

  Sheet(Source source, Row headings, char delimiter, AmountWarnings amounts) {
    this.source = source.name();
    this.headings = headings;
    this.delimiter = delimiter;
    this.amounts = amounts;
    warnings = source.options().warnings();
    Set<String> seen = new HashSet<>();
    for (int column = 0; column < headings.cells().size(); column++) {
      if (!heading(column).isEmpty()) {
        unread.add(column);
        if (!seen.add(heading(column).toLowerCase(Locale.ROOT))) {
          throw repeats(column);
        }
      }
    }
  }

  String source() {
    return source;
  }

  AmountWarnings amounts() {
    return amounts;
  }

  /** Returns the rows, to be added to. Those of a log are only a sample. */
  List<Row> rows() {
    return rows;
  }

  String heading(int column) {
    return headings.cell(column);
  }

  List<Integer> unread() {
    return List.copyOf(unread);
  }

  /** Takes a column out of {@link #unread}, and returns it. */
  int claim(int column) {
    unread.remove(column);
    return column;
  }

  /** Returns the columns with one of these roles, in the order of the roles. */
  List<Integer> columns(ColumnRole... roles) {
    List<Integer> columns = new ArrayList<>();
    for (ColumnRole role : roles) {
      for (int column = 0; column < headings.cells().size(); column++) {
        if (!heading(column).isEmpty() && ColumnRole.of(heading(column)) == role) {
          columns.add(column);
        }
      }
    }
    return columns;
  }

  /** Returns the first of {@link #columns}, or -1. */
  int column(ColumnRole... roles) {
    List<Integer> columns = columns(roles);
    return columns.isEmpty() ? -1 : columns.get(0);
  }

  boolean has(ColumnRole... roles) {
    return column(roles) >= 0;
  }

  /** Returns the cells of a column that are not empty. */
  Stream<String> cells(int column) {
    return rows.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty());
  }

  /** Returns whether a column has a different value in every row. */
  boolean identifiesRows(int column) {
    return cells(column).distinct().count() == rows.size();
  }

  /** Returns whether a column has values, and none of them is an amount. */
  boolean holdsWords(int column) {
    return cells(column).noneMatch(Sheet::isAmount)
        && cells(column).anyMatch(cell -> !AmountWarnings.isGap(cell));
  }

  /** Neither an address such as 10.0.0.1 nor "3 days" is one. */
  private static boolean isAmount(String cell) {
    if (!Amount.resembles(cell)) {
      return false;
    }
    try {
      var unused = Amount.decimal(cell.replaceFirst("^[-−]", ""), DecimalMark.POINT);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  boolean repeatedBy(Row other) {
    return other.cell(0).equals(headings.cell(0)) && other.cells().equals(headings.cells());
  }

  boolean hasHeadingsOf(Sheet other) {
    return repeatedBy(other.headings);
  }

  /** Decides on a decimal mark. Semicolons are a sign of decimal commas, but no proof. */
  DecimalMark decimalMark(@Nullable DecimalMark given, Set<DecimalMark> proved) {
    if (given != null) {
      return given;
    }
    if (proved.size() == 1) {
      return proved.iterator().next();
    }
    return proved.isEmpty() && delimiter != ';' ? DecimalMark.PROBABLY_POINT : DecimalMark.UNKNOWN;
  }

  /**
   * Refuses a row with a value under no heading, or one that stops before a column that matters.
   */
  void checkWidth(Row data, int lastNeeded) {
    int width = data.cells().size();
    for (int column = 0; column < width; column++) {
      if (heading(column).isEmpty() && !data.cell(column).isEmpty()) {
        throw fault(
            data,
            -1,
            Text.quote(data.cell(column))
                + " in column "
                + (column + 1)
                + " has no heading; add one, or put quotes around a value that holds the separator");
      }
    }
    if (width <= lastNeeded) {
      throw fault(
          data, lastNeeded, "the row ends before this column; add separators for empty cells");
    }
  }

  <T> T required(Row data, int column, Function<String, T> reader) {
    try {
      if (data.cell(column).isEmpty()) {
        throw new InputException("is empty; every row needs it");
      }
      return reader.apply(data.cell(column));
    } catch (InputException e) {
      throw e.at(source, data.line(), heading(column));
    }
  }

  /** Says what is made of a column. */
  void warn(int column, String message) {
    warnings.accept(String.valueOf(fault(column, message).getMessage()));
  }

  InputException repeats(int column) {
    return fault(column, "says the same as an earlier column; keep one");
  }

  /** Returns a fault in a heading, or with -1 in the table as a whole. */
  InputException fault(int column, String problem) {
    return fault(headings, column, problem);
  }

  InputException fault(Row data, int column, String problem) {
    return new InputException(problem).at(source, data.line(), column < 0 ? null : heading(column));
  }
}
