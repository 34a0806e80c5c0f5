package dev.minmove.format.table;

import dev.minmove.format.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Columns of text for a terminal. Control characters in the cells are escaped. */
public final class Table {
  /** One long cell sticks out, rather than pushing the next column away in every row. */
  private static final int MAX_PADDED_WIDTH = 48;

  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... headings) {
    row((Object[]) headings);
  }

  /** Adds a row. A null cell shows as a dash. */
  public Table row(@Nullable Object... cells) {
    List<String> row = new ArrayList<>();
    for (Object cell : cells) {
      row.add(cell == null ? "-" : Text.printable(cell.toString()));
    }
    rows.add(row);
    return this;
  }

  /** Returns the table's lines, each after {@code indent} and with a line break. */
  public String render(String indent) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], Math.min(MAX_PADDED_WIDTH, width(row.get(i))));
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i)).append(" ".repeat(2 + Math.max(0, widths[i] - width(row.get(i)))));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  @Override
  public String toString() {
    return render("");
  }

  private static int width(String cell) {
    return cell.codePoints()
        .map(
            c ->
                Character.isIdeographic(c)
                    ? 2
                    : Character.getType(c) == Character.NON_SPACING_MARK ? 0 : 1)
        .sum();
  }
}
