package dev.minmove.format.csv;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.FieldText;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a cell spells a list or a map: {@code gpu old}, {@code php=8 zone=a}, {@code zone=a|b}. */
final class CellText {
  private static final Pattern ENTRY_SEPARATOR =
      Pattern.compile("\\s*[,;|\\n]\\s*|\\s+(?=[^\\s=]+=)");
  private static final Pattern BEFORE_KEY = Pattern.compile("[\\s,;|]+(?=[^\\s,;|=]+=)");
  private static final Pattern PUNCTUATION = Pattern.compile("\\s*[,;|\\n]\\s*");
  private static final Pattern SPACE = Pattern.compile("\\s+");

  private final AmountColumns amounts;
  private final AmountWarnings warnings;
  private final DecimalMark mark;

  CellText(AmountColumns amounts, AmountWarnings warnings, DecimalMark mark) {
    this.amounts = amounts;
    this.warnings = warnings;
    this.mark = mark;
  }

  static boolean isMap(Field<?> field) {
    return switch (field.type()) {
      case LABELS, LABEL_CHOICES, LABEL_COUNTS, LOAD, FACTORS -> true;
      default -> false;
    };
  }

  /** Returns whether a cell could be a value of this field. */
  static boolean suits(Field<?> field, String cell) {
    if (isMap(field) || field.type() == ValueType.NAMES) {
      return isMap(field) ? cell.contains("=") : !Amount.resembles(cell);
    }
    try {
      var unused = FieldText.parse(field, cell, DecimalMark.POINT);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  /**
   * Reads a cell that is not empty.
   *
   * @param key of the one entry that the column holds, or null for the whole field
   * @param earlier the entries that other columns have given
   */
  Object read(Field<?> field, @Nullable String key, String cell, @Nullable Object earlier) {
    if (!isMap(field)) {
      return field.type() == ValueType.NAMES ? names(cell) : FieldText.parse(field, cell, mark);
    }
    Map<String, String> texts = key == null ? entries(field, cell) : Map.of(key, cell);
    if (field.type() == ValueType.LOAD || field.type() == ValueType.FACTORS) {
      return resources(field, texts, earlier instanceof Resources before ? before : Resources.NONE);
    }
    Map<String, Object> map = new TreeMap<>();
    if (earlier instanceof Map<?, ?> before) {
      before.forEach((name, value) -> map.put((String) name, value));
    }
    texts.forEach(
        (name, text) ->
            Scalars.addLabel(
                map,
                name,
                switch (field.type()) {
                  case LABEL_CHOICES -> names(text);
                  case LABEL_COUNTS -> Scalars.whole(text, 1, mark);
                  default -> text;
                }));
    return map;
  }

  /** Names may have spaces where punctuation keeps them apart. */
  private static List<String> names(String cell) {
    Pattern separator = PUNCTUATION.matcher(cell).find() ? PUNCTUATION : SPACE;
    return Scalars.names(separator.splitAsStream(cell).filter(name -> !name.isEmpty()).toList());
  }

  private static Map<String, String> entries(Field<?> field, String cell) {
    boolean ofResources = field.type() == ValueType.LOAD || field.type() == ValueType.FACTORS;
    if (ofResources && Amount.resembles(cell)) {
      return Map.of(Resources.DEFAULT_NAME, cell);
    }
    Map<String, String> entries = new TreeMap<>();
    for (String pair :
        (field.type() == ValueType.LABELS ? ENTRY_SEPARATOR : BEFORE_KEY)
            .splitAsStream(cell)
            .toList()) {
      int equals = pair.indexOf('=');
      if (equals < 0) {
        throw new InputException(
            Text.quote(pair)
                + switch (field.type()) {
                  case LABELS -> " is not a label; write them like php=8 zone=a";
                  case LABEL_CHOICES -> " names no label; write it like zone=a|b rack=r1";
                  case LABEL_COUNTS -> " names no label; write it like server=1 rack=2";
                  default -> " names no resource; write it like cpu=2 mem=1.5";
                });
      }
      Scalars.addLabel(
          entries,
          Vocabulary.trim(pair.substring(0, equals)),
          Vocabulary.trim(pair.substring(equals + 1)));
    }
    return entries;
  }

  /** A reserve without a unit counts in that of the capacity's column. */
  private Resources resources(Field<?> field, Map<String, String> texts, Resources earlier) {
    Map<String, Long> all = earlier.toThousandths();
    boolean factors = field.type() == ValueType.FACTORS;
    texts.forEach(
        (key, text) -> {
          ResourceHeading heading = ResourceHeading.of(-1, key);
          AmountColumns.AmountColumn column = amounts.find(key);
          BigDecimal unit =
              heading.unit() != null || column == null ? heading.factor(false) : column.unit();
          warnings.explainUnit(text);
          long amount =
              factors ? Amount.CAPACITY.parse(text, mark) : Amount.LOAD.parse(text, mark, unit);
          if (all.put(column == null ? heading.name() : column.resource(), amount) != null) {
            throw new InputException("resource " + Text.quote(key) + " is given twice; keep one");
          }
        });
    return factors ? Scalars.factors(Resources.ofThousandths(all)) : Resources.ofThousandths(all);
  }
}
