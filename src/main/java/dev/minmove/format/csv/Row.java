package dev.minmove.format.csv;

import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.format.value.Amount;
import java.util.List;

/** The trimmed cells of one row, and the line on which it ends. */
record Row(List<String> cells, long line) {
  /** Returns a cell, or "" if the column is -1 or the row stops short of it. */
  String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  int filled() {
    int filled = 0;
    for (String cell : cells) {
      filled += cell.isEmpty() ? 0 : 1;
    }
    return filled;
  }

  /** Returns whether these are headings: one names the rows, and none is a number. */
  boolean isHeader() {
    return filled() >= 2
        && (cells.stream().anyMatch(cell -> ColumnRole.of(cell).namesRows()) || headsGroups())
        && cells.stream().noneMatch(Amount::resembles);
  }

  private boolean headsGroups() {
    return cells.stream().anyMatch(InventoryFields.GROUP.name()::equalsIgnoreCase)
        && cells.stream().anyMatch(cell -> FieldColumns.OF_GROUPS.field(cell) != null);
  }
}
