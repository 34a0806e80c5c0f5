package dev.minmove.format.value;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes lengths of time, to the millisecond. */
public final class Durations {
  private static final Pattern TERM = Pattern.compile("(\\d+(?:\\.\\d+)?|\\.\\d+) ?([a-z]+) ?");
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms");
  private static final long[] UNIT_MILLIS = {86_400_000, 3_600_000, 60_000, 1000, 1};
  private static final int MAX_LENGTH = 40;
  private static final BigDecimal MAX_MILLIS = BigDecimal.valueOf(36_500 * UNIT_MILLIS[0]);

  private Durations() {}

  /** Reads 500ms, 1.5s, 1h30m or PT15M. A bare number is refused, unless it is 0. */
  public static Duration parse(String text) {
    String rest = Vocabulary.trim(text).toLowerCase(Locale.ROOT);
    if (rest.equals("0")) {
      return Duration.ZERO;
    }
    if (rest.isEmpty() || rest.length() > MAX_LENGTH) {
      throw notADuration(text);
    }
    BigDecimal millis = rest.startsWith("p") ? iso(rest, text) : sumOfTerms(rest, text);
    if (millis.signum() < 0 || millis.compareTo(MAX_MILLIS) > 0) {
      throw new InputException(Text.quote(text) + " is not between 0 and 100 years");
    }
    return Duration.ofMillis(millis.setScale(0, RoundingMode.CEILING).longValueExact());
  }

  /** Writes a duration in the largest unit that keeps it whole. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    if (millis == 0) {
      return "0s";
    }
    int unit = 0;
    while (millis % UNIT_MILLIS[unit] != 0) {
      unit++;
    }
    return millis / UNIT_MILLIS[unit] + UNITS.get(unit);
  }

  private static BigDecimal iso(String spelling, String text) {
    try {
      return BigDecimal.valueOf(Duration.parse(spelling).toMillis());
    } catch (DateTimeParseException | ArithmeticException e) {
      throw notADuration(text);
    }
  }

  private static BigDecimal sumOfTerms(String terms, String text) {
    BigDecimal millis = BigDecimal.ZERO;
    Matcher term = TERM.matcher(terms);
    for (int at = 0; at < terms.length(); at = term.end()) {
      int unit = term.region(at, terms.length()).lookingAt() ? unit(term.group(2)) : -1;
      if (unit < 0) {
        throw notADuration(text);
      }
      millis =
          millis.add(new BigDecimal(term.group(1)).multiply(BigDecimal.valueOf(UNIT_MILLIS[unit])));
    }
    return millis;
  }

  private static int unit(String word) {
    return UNITS.indexOf(
        switch (word) {
          case "day", "days" -> "d";
          case "hour", "hours" -> "h";
          case "min", "minute", "minutes" -> "m";
          case "sec", "second", "seconds" -> "s";
          default -> word;
        });
  }

  private static InputException notADuration(String text) {
    return new InputException(
        Text.quote(text) + " is not a duration; give a number and a unit, like 500ms, 30s or 15m");
  }
}
