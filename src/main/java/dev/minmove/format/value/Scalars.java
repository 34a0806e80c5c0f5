package dev.minmove.format.value;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** Reads the small values: ids, flags, counts and fractions. */
public final class Scalars {
  private Scalars() {}

  /** Returns an id unchanged, unless it is blank or could not be written as UTF-8. */
  public static String id(String text) {
    if (text.isBlank()) {
      throw new InputException("is empty; give a name");
    }
    return wellFormed(text);
  }

  /** Returns text unchanged, unless it could not be written as UTF-8. */
  public static String wellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && Character.isBmpCodePoint(text.codePointAt(i++))) {
        throw new InputException(Text.quote(text) + " holds half of a surrogate pair");
      }
    }
    return text;
  }

  /** Adds a label to a set, unless the set has it already or is full. */
  public static <V> void addLabel(Map<String, V> labels, String name, V value) {
    if (labels.put(id(name), value) != null) {
      throw new InputException("label " + Text.quote(name) + " is given twice; keep one");
    }
    InputLimits.require(labels.size(), InputLimits.MAX_ENTRIES, "labels");
  }

  /** Returns names sorted and distinct, so that equal sets are equal lists. */
  public static List<String> names(Collection<String> names) {
    return List.copyOf(new TreeSet<>(names));
  }

  /** Returns factors unchanged, unless one would leave nothing. */
  public static Resources factors(Resources factors) {
    for (int i = 0; i < factors.size(); i++) {
      if (factors.thousandths(i) == 0) {
        throw new InputException(
            "the factor for " + Text.quote(factors.name(i)) + " is 0; write 1 for no overcommit");
      }
    }
    return factors;
  }

  /** Reads true or false, also as yes and no or as 1 and 0. */
  public static boolean flag(String text) {
    return switch (Vocabulary.trim(text).toLowerCase(Locale.ROOT)) {
      case "true", "yes", "y", "t", "on", "1" -> true;
      case "false", "no", "n", "f", "off", "0" -> false;
      default -> throw new InputException(Text.quote(text) + " is neither true nor false");
    };
  }

  /** Reads a whole number that is at least {@code least}. */
  public static int whole(String text, int least, DecimalMark mark) {
    String fix = " is not a whole number from " + least + " to " + Integer.MAX_VALUE;
    String trimmed = Vocabulary.trim(text).replace('−', '-');
    boolean negative = trimmed.startsWith("-");
    String digits = negative ? trimmed.substring(1) : trimmed;
    if (!Amount.resembles(digits) || digits.contains("-")) {
      throw new InputException(Text.quote(text) + fix);
    }
    BigDecimal value = Amount.decimal(digits, mark);
    value = negative ? value.negate() : value;
    if (value.stripTrailingZeros().scale() > 0
        || value.compareTo(BigDecimal.valueOf(least)) < 0
        || value.compareTo(BigDecimal.valueOf(Integer.MAX_VALUE)) > 0) {
      throw new InputException(Text.quote(text) + fix);
    }
    return value.intValueExact();
  }

  /** Reads a fraction such as 0.9 or 90%, to three decimals. */
  public static double fraction(String text) {
    String trimmed = Vocabulary.trim(text);
    boolean percent = trimmed.endsWith("%");
    String number = percent ? trimmed.substring(0, trimmed.length() - 1) : trimmed;
    if (!Amount.resembles(number)) {
      throw new InputException(Text.quote(text) + " is not a fraction; write one like 0.9 or 90%");
    }
    return Amount.decimal(number, DecimalMark.PROBABLY_POINT)
        .movePointLeft(percent ? 2 : 0)
        .min(BigDecimal.valueOf(Integer.MAX_VALUE))
        .setScale(3, RoundingMode.HALF_UP)
        .doubleValue();
  }
}
