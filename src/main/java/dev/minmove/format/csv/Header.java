package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.FieldText;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns of one table. It reads the cells of that table's rows, and places their faults. */
final class Header {
  private static final Pattern AMOUNT_PREFIX = Pattern.compile("(?i)^(load|capacity) ?[.:] ?(?=.)");
  private static final Pattern LABEL_COLUMN = Pattern.compile("(?i)(labels?|requires) ?[.:] ?(.+)");
  private static final Pattern LABEL_SEPARATOR =
      Pattern.compile("\\s*[,;|\\n]\\s*|\\s+(?=[^\\s=]+=)");

  private record ResourceColumn(int index, String name) {}

  /** Holds a field, or with a {@code key} one entry of it. */
  private record FieldColumn(int index, Field<?> field, @Nullable String key) {}

  private final String source;
  private final Row row;
  private final char delimiter;
  private final Map<ColumnRole, Integer> columns = new EnumMap<>(ColumnRole.class);
  private final List<FieldColumn> fields = new ArrayList<>();

  private final ResourcesDraft resources = new ResourcesDraft();
  private final List<ResourceColumn> amounts = new ArrayList<>();

  Header(String source, Row row, char delimiter) {
    this.source = source;
    this.row = row;
    this.delimiter = delimiter;

    for (int column = 0; column < row.cells().size(); column++) {
      if (!row.cell(column).isEmpty() && !classify(column)) {
        throw fault(row, column, "says the same as an earlier column; keep one");
      }
    }
  }

  /** Records what a column holds, and returns whether it is the first to hold that. */
  private boolean classify(int column) {
    String heading = row.cell(column);
    Matcher label = LABEL_COLUMN.matcher(heading);
    if (label.matches()) {
      String name = label.group(1).equalsIgnoreCase("label") ? "labels" : label.group(1);
      return fields.add(
          new FieldColumn(column, requireNonNull(ColumnRole.field(name)), label.group(2)));
    }
    Field<?> field = ColumnRole.field(heading);
    if (field != null) {
      return fields.stream().noneMatch(each -> each.field == field && each.key == null)
          && fields.add(new FieldColumn(column, field, null));
    }
    ColumnRole role = ColumnRole.of(heading);
    if (role == ColumnRole.RESOURCE) {
      String name = AMOUNT_PREFIX.matcher(heading).replaceFirst("").toLowerCase(Locale.ROOT);
      String resource = name.equals("capacity") ? Resources.DEFAULT_NAME : name;
      return amounts.stream().noneMatch(each -> each.name.equals(resource))
          && amounts.add(new ResourceColumn(column, resource));
    }
    return columns.putIfAbsent(role, column) == null;
  }

  String source() {
    return source;
  }

  char delimiter() {
    return delimiter;
  }

  boolean has(ColumnRole role) {
    return columns.containsKey(role);
  }

  /** Returns whether a column holds one of these fields. */
  boolean hasAny(List<Field<?>> wanted) {
    return fields.stream().anyMatch(column -> wanted.contains(column.field));
  }

  /** Returns the column with a role, or -1. */
  int column(ColumnRole role) {
    return columns.getOrDefault(role, -1);
  }

  boolean repeatedBy(Row other) {
    return other.cell(0).equals(row.cell(0)) && other.cells().equals(row.cells());
  }

  /** Refuses a table that has a column of another kind of table, or no resource. */
  void allowOnly(String table, Set<ColumnRole> roles, List<Field<?>> allowed) {
    List<Integer> strays = new ArrayList<>();
    columns.keySet().stream()
        .filter(role -> !roles.contains(role))
        .forEach(role -> strays.add(column(role)));
    fields.stream()
        .filter(each -> !allowed.contains(each.field))
        .forEach(each -> strays.add(each.index));
    if (!strays.isEmpty()) {
      throw fault(row, strays.get(0), "is no column of " + table + "; remove or rename it");
    }
    if (amounts.isEmpty()) {
      throw fault(row, -1, table + " needs a column for each resource, such as cpu");
    }
  }

  /**
   * Passes over each column of words, such as remarks, with a warning. One whose heading is close
   * to a known one is kept, to be refused as misspelt.
   */
  void skipRemarks(Set<String> known, Collection<Row> rows, Consumer<String> warnings) {
    for (ResourceColumn column : List.copyOf(amounts)) {
      List<String> cells =
          rows.stream()
              .map(each -> each.cell(column.index))
              .filter(cell -> !cell.isEmpty())
              .toList();
      if (amounts.size() > 1
          && !cells.isEmpty()
          && cells.stream().allMatch(cell -> Character.isLetter(cell.codePointAt(0)))
          && likelyRole(column.index).isEmpty()
          && Vocabulary.suggest(column.name, known).isEmpty()) {
        amounts.remove(column);
        warnings.accept(
            String.valueOf(
                fault(
                        row,
                        column.index,
                        "is no known column and holds no amounts, so it is ignored")
                    .getMessage()));
      }
    }
  }

  /** Spells each resource as the servers do. One that they lack is a fault if it has a value. */
  void matchResources(Set<String> known, Collection<Row> rows) {
    Vocabulary<String> words = new Vocabulary<>("resource", List.copyOf(known), name -> name);
    amounts.replaceAll(
        column ->
            new ResourceColumn(
                column.index, Objects.requireNonNullElse(words.find(column.name), column.name)));
    for (ResourceColumn column : amounts) {
      if (!known.isEmpty()
          && !known.contains(column.name)
          && rows.stream().anyMatch(each -> !each.cell(column.index).isEmpty())) {
        throw fault(
            row,
            column.index,
            likelyRole(column.index)
                .filter(fix -> Vocabulary.suggest(column.name, known).isEmpty())
                .map(fix -> "is an unknown column; " + fix)
                .orElse("is read as " + ProblemDraft.unknownResource(column.name, known)));
      }
    }
  }

  private Optional<String> likelyRole(int column) {
    return Vocabulary.suggest(row.cell(column), ColumnRole.HEADINGS);
  }

  /** Adds the decimal marks that the amounts in these rows prove. */
  void collectMarks(Collection<Row> rows, Set<DecimalMark> marks) {
    for (Row each : rows) {
      for (ResourceColumn column : amounts) {
        DecimalMark mark = Amount.markShownBy(each.cell(column.index));
        if (mark != null) {
          marks.add(mark);
        }
      }
    }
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
  void checkWidth(Row data) {
    int width = data.cells().size();
    for (int column = 0; column < width; column++) {
      if (row.cell(column).isEmpty() && !data.cell(column).isEmpty()) {
        throw fault(
            data,
            -1,
            Text.quote(data.cell(column))
                + " in column "
                + (column + 1)
                + " has no heading; add one, or put quotes around a value that holds the separator");
      }
    }
    int needed = Math.max(column(ColumnRole.SERVER), amounts.get(amounts.size() - 1).index);
    if (width <= needed) {
      throw fault(data, needed, "the row ends before this column; add separators for empty cells");
    }
  }

  /** Reads a cell, or returns {@code absent} if it is empty. */
  <T> T value(Row data, ColumnRole role, Function<String, T> reader, T absent) {
    return data.cell(column(role)).isEmpty() ? absent : required(data, role, reader);
  }

  <T> T required(Row data, ColumnRole role, Function<String, T> reader) {
    String cell = data.cell(column(role));
    try {
      if (cell.isEmpty()) {
        throw new InputException("is empty; every row needs it");
      }
      return reader.apply(cell);
    } catch (InputException e) {
      throw e.at(source, data.line(), row.cell(column(role)));
    }
  }

  /** Reads the resources whose cells are not empty. */
  Resources resources(Row data, Amount kind, DecimalMark mark) {
    resources.start();
    int column = -1;
    try {
      for (ResourceColumn each : amounts) {
        column = each.index;
        if (!data.cell(column).isEmpty()) {
          resources.add(each.name, kind.parse(data.cell(column), mark));
        }
      }
      return resources.build();
    } catch (InputException e) {
      String hint =
          Amount.resembles(data.cell(column))
              ? ""
              : " (the column is read as a resource"
                  + likelyRole(column).map(fix -> "; " + fix).orElse("")
                  + ")";
      throw fault(data, column, e.getMessage() + hint);
    }
  }

  /** Reads the fields of a row. Labels come like {@code php=8 zone=a}, or one in a column. */
  FieldValues fields(Row data, DecimalMark mark) {
    FieldValues values = new FieldValues();
    for (FieldColumn column : fields) {
      String cell = data.cell(column.index);
      try {
        if (!cell.isEmpty() && column.field.type() == ValueType.LABELS) {
          Map<String, String> labels =
              column.key == null ? pairs(cell) : new TreeMap<>(Map.of(column.key, cell));
          if (values.get(column.field) instanceof Map<?, ?> earlier) {
            earlier.forEach(
                (name, value) -> Scalars.addLabel(labels, (String) name, (String) value));
          }
          values.put(column.field, labels);
        } else if (!cell.isEmpty()) {
          values.put(column.field, FieldText.parse(column.field, cell, mark));
        }
      } catch (InputException e) {
        throw e.at(source, data.line(), row.cell(column.index));
      }
    }
    return values;
  }

  private static Map<String, String> pairs(String cell) {
    Map<String, String> labels = new TreeMap<>();
    for (String pair : LABEL_SEPARATOR.splitAsStream(cell).toList()) {
      int equals = pair.indexOf('=');
      if (equals < 0) {
        throw new InputException(
            Text.quote(pair) + " is not a label; write them like php=8 zone=a");
      }
      Scalars.addLabel(
          labels,
          Vocabulary.trim(pair.substring(0, equals)),
          Vocabulary.trim(pair.substring(equals + 1)));
    }
    return labels;
  }

  InputException fault(Row data, int column, String problem) {
    return new InputException(problem)
        .at(source, data.line(), column < 0 ? null : row.cell(column));
  }

  InputException fault(String problem) {
    return fault(row, -1, problem);
  }
}
