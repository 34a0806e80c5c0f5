package dev.minmove.format.csv;

import dev.minmove.format.InputException;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns of one table that were taken as resources. */
final class AmountColumns {
  /**
   * One of them.
   *
   * @param unit what a cell without a unit of its own counts in
   * @param shareOf the column of which this one is a fraction, or -1
   */
  record AmountColumn(int index, String resource, BigDecimal unit, int shareOf) {}

  private final Sheet sheet;
  private final List<AmountColumn> columns = new ArrayList<>();
  private final ResourcesDraft resources = new ResourcesDraft();
  private int last = -1;

  AmountColumns(Sheet sheet) {
    this.sheet = sheet;
  }

  void add(AmountColumn column) {
    if (columns.stream().anyMatch(each -> each.resource.equals(column.resource))) {
      throw sheet.repeats(column.index);
    }
    columns.add(column);
    last = Math.max(last, column.index);
  }

  List<AmountColumn> columns() {
    return columns;
  }

  /** Returns the index of the last column, or -1 if there is none. */
  int last() {
    return last;
  }

  /** Returns the column of a resource under any of its names, or null. */
  @Nullable AmountColumn find(String resource) {
    ResourceHeading wanted = ResourceHeading.of(-1, resource);
    return columns.stream()
        .filter(each -> each.resource.equalsIgnoreCase(resource))
        .findFirst()
        .or(
            () ->
                columns.stream()
                    .filter(each -> ResourceHeading.of(-1, each.resource).isSynonymOf(wanted))
                    .findFirst())
        .orElse(null);
  }

  /** Returns whether the heading or a cell gives a column a unit. */
  boolean hasUnit(AmountColumn column) {
    return ResourceHeading.of(-1, sheet.heading(column.index)).unit(true) != null
        || sheet.cells(column.index).anyMatch(Amount::hasUnit);
  }

  /** Adds the decimal marks that the amounts prove. */
  void collectMarks(Set<DecimalMark> marks) {
    for (AmountColumn column : columns) {
      sheet
          .cells(column.index)
          .map(Amount::markShownBy)
          .filter(Objects::nonNull)
          .forEach(marks::add);
    }
  }

  /** Returns whether a row has no amount, but only empty cells and words such as N/A. */
  boolean areBlankIn(Row data) {
    return columns.stream()
        .map(each -> data.cell(each.index))
        .allMatch(cell -> cell.isEmpty() || AmountWarnings.isGap(cell));
  }

  /** Reads the resources whose cells are not empty. */
  Resources read(Row data, Amount kind, DecimalMark mark) {
    resources.start();
    int index = -1;
    try {
      for (AmountColumn column : columns) {
        index = column.index;
        String cell = data.cell(index);
        if (!cell.isEmpty() && !sheet.amounts().skips(cell, kind)) {
          BigDecimal unit =
              column.shareOf < 0 ? column.unit : Amount.decimal(data.cell(column.shareOf), mark);
          resources.add(column.resource, kind.parse(cell, mark, unit));
        }
      }
      return resources.build();
    } catch (InputException e) {
      String hint =
          Amount.resembles(data.cell(index))
              ? ""
              : " (the column is read as a resource"
                  + FieldColumns.suggest(sheet.heading(index)).map(fix -> "; " + fix).orElse("")
                  + ")";
      throw sheet.fault(data, index, e.getMessage() + hint);
    }
  }
}
