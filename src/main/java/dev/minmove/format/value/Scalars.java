package dev.minmove.format.value;

import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.ExecutionMode;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.solver.ServerState;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads the small values: ids, flags, counts, fractions and the words of the enums. */
public final class Scalars {
  public static final Vocabulary<ServerState> STATES = Vocabulary.of("state", ServerState.values());
  public static final Vocabulary<ExecutionMode> EXECUTIONS =
      Vocabulary.of("execution", ExecutionMode.values());
  public static final Vocabulary<EventType> EVENT_TYPES =
      new Vocabulary<>("type", List.of(EventType.values()), EventType::wireName);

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
  public static void addLabel(Map<String, String> labels, String name, String value) {
    if (labels.put(id(name), value) != null) {
      throw new InputException("label " + Text.quote(name) + " is given twice; keep one");
    }
    InputLimits.require(labels.size(), InputLimits.MAX_ENTRIES, "labels");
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
    if (!Amount.resembles(text) || text.contains("-")) {
      throw new InputException(Text.quote(text) + fix);
    }
    BigDecimal value = Amount.decimal(text, mark);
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
