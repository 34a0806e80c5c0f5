package dev.minmove.format.csv;

import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.format.InputException;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Vocabulary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one table that hold declared fields, whole or one key each as in {@code
 * label.php}.
 */
final class FieldColumns {
  static final Headings OF_SERVERS = new Headings(InventoryFields.SERVER_FORM, List.of());
  static final Headings OF_JOBS =
      new Headings(InventoryFields.JOB_FORM, List.of(InventoryFields.JOB_STATE));
  static final Headings OF_GROUPS = new Headings(InventoryFields.GROUP_FORM, List.of());

  private static final List<Headings> KINDS = List.of(OF_SERVERS, OF_JOBS, OF_GROUPS);
  private static final Pattern KEYED = Pattern.compile("([\\p{L} _-]+?) ?[.:] ?(.+)");

  /** The optional fields of one kind of record, by their headings. */
  static final class Headings {
    private final Map<String, Field<?>> fields = new LinkedHashMap<>();

    private Headings(Form<?> form, List<Field<?>> more) {
      for (List<Field<?>> list : List.of(form.fields(), more)) {
        for (Field<?> field : list) {
          if (!form.required().contains(field) && ColumnRole.of(field.name()) == ColumnRole.OTHER) {
            fields.put(Vocabulary.fold(field.name()), field);
            field.headings().forEach(heading -> fields.put(Vocabulary.fold(heading), field));
          }
        }
      }
    }

    /** Returns the field that a heading stands for, or one key of. */
    @Nullable Field<?> field(String heading) {
      Matcher keyed = KEYED.matcher(heading);
      Field<?> field = fields.get(Vocabulary.fold(keyed.matches() ? keyed.group(1) : heading));
      return field != null && keyed.matches() && !CellText.isMap(field) ? null : field;
    }

    /** Returns whether a table has a column that only this kind of record has. */
    boolean areOwnIn(Sheet sheet) {
      return sheet.unread().stream()
          .map(sheet::heading)
          .anyMatch(
              heading ->
                  KINDS.stream()
                      .allMatch(kind -> (kind.field(heading) != null) == kind.equals(this)));
    }
  }

  /** Holds a field, or with a {@code key} one entry of it. */
  private record FieldColumn(int index, Field<?> field, @Nullable String key) {}

  private final Sheet sheet;
  private final List<FieldColumn> columns = new ArrayList<>();

  /** Claims the columns of one kind of record, and refuses those of another. */
  FieldColumns(Sheet sheet, Headings kind, String table) {
    this.sheet = sheet;
    for (int index : sheet.unread()) {
      String heading = sheet.heading(index);
      Field<?> field = kind.field(heading);
      Matcher keyed = KEYED.matcher(heading);
      if (field != null
          && field.type() == ValueType.WHOLE
          && field.least() < 0
          && sheet.holdsWords(index)) {
        sheet.warn(sheet.claim(index), "holds words and not whole numbers, so it is ignored");
      } else if (field != null) {
        add(index, field, keyed.matches() ? keyed.group(2) : null);
      }
    }
    refuseAll(sheet, table);
  }

  /** Refuses a table in which the column of some field is still unread. */
  static void refuseAll(Sheet sheet, String table) {
    for (int index : sheet.unread()) {
      if (KINDS.stream().anyMatch(kind -> kind.field(sheet.heading(index)) != null)) {
        throw sheet.fault(index, "is no column of " + table + "; remove or rename it");
      }
    }
  }

  /** Reads a column as a field, or as one key of it. */
  void add(int index, Field<?> field, @Nullable String key) {
    if (key == null && column(field) >= 0) {
      throw sheet.repeats(index);
    }
    columns.add(new FieldColumn(sheet.claim(index), field, key));
  }

  /** Returns the column that holds the whole of a field, or -1. */
  int column(Field<?> field) {
    return columns.stream()
        .filter(each -> each.field == field && each.key == null)
        .mapToInt(FieldColumn::index)
        .findFirst()
        .orElse(-1);
  }

  /** Returns "did you mean ...?" for a heading that is close to a field's. */
  static Optional<String> suggest(String heading) {
    return Vocabulary.suggest(
        heading,
        KINDS.stream().flatMap(kind -> kind.fields.values().stream()).map(Field::name).toList());
  }

  /** Returns whether a column has nearly the heading of a field, and values that would suit it. */
  static boolean isMisspelt(Sheet sheet, int index) {
    String heading = sheet.heading(index);
    // A table of machines often says which team's group each is in, which is no rule.
    return !heading.equalsIgnoreCase(InventoryFields.GROUP.name())
        && KINDS.stream()
            .flatMap(kind -> kind.fields.values().stream())
            .filter(field -> field != InventoryFields.JOB_STATE)
            .filter(field -> Vocabulary.suggest(heading, List.of(field.name())).isPresent())
            .anyMatch(field -> sheet.cells(index).allMatch(cell -> CellText.suits(field, cell)));
  }

  /**
   * Reads the fields of a row.
   *
   * @param amounts the table's resources, whose names and units hold for its fields too
   */
  FieldValues read(Row data, AmountColumns amounts, DecimalMark mark) {
    FieldValues values = new FieldValues();
    CellText text = new CellText(amounts, sheet.amounts(), mark);
    for (FieldColumn column : columns) {
      String cell = data.cell(column.index);
      try {
        if (!cell.isEmpty()) {
          values.put(
              column.field, text.read(column.field, column.key, cell, values.get(column.field)));
        }
      } catch (InputException e) {
        throw e.at(sheet.source(), data.line(), sheet.heading(column.index));
      }
    }
    return values;
  }
}
