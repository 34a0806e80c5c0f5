package dev.minmove.format.value;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an amount of a resource into thousandths, rounding to the safe side. */
public enum Amount {
  /** Rounds up. */
  LOAD(RoundingMode.CEILING),
  /** A job's load, which rounds up, and which a log may lack. */
  READING(RoundingMode.CEILING),
  /** Rounds down. */
  CAPACITY(RoundingMode.FLOOR);

  /** Below this many thousandths, a double tells every amount from its neighbours. */
  public static final long EXACT_AS_DOUBLE = 1_000_000_000_000_000L;

  private static final BigDecimal MAX = BigDecimal.valueOf(Resources.MAX_THOUSANDTHS);
  private static final int MAX_PLAIN_LENGTH = 15;
  private static final int MAX_LENGTH = 100;
  private static final long[] SCALE = {1000, 100, 10, 1};
  private static final Pattern SPELLING =
      Pattern.compile("([+-]?)([\\d.,' ]*[\\d.])(?:[eE]([+-]?\\d{1,3}))? ?([A-Za-z]*)");
  private static final Pattern ODD_SPACE = Pattern.compile("\\p{Zs}");

  private final RoundingMode rounding;

  Amount(RoundingMode rounding) {
    this.rounding = rounding;
  }

  /** Reads a number, perhaps with a Kubernetes suffix or a size's unit. */
  public long parse(String text, DecimalMark mark) {
    boolean comma = mark == DecimalMark.COMMA;
    if (text.indexOf('.') < 0 || (!comma && mark != DecimalMark.UNKNOWN)) {
      long plain = plain((comma ? text.replace(',', '.') : text).toCharArray(), 0, text.length());
      if (plain >= 0) {
        return plain;
      }
    }
    return round(decimal(text, mark), text);
  }

  /** Reads a number that counts in {@code unit}, unless it has a unit of its own. */
  public long parse(String text, DecimalMark mark, BigDecimal unit) {
    return unit.compareTo(BigDecimal.ONE) == 0 || hasUnit(text)
        ? parse(text, mark)
        : round(decimal(text, mark).multiply(unit), text);
  }

  /** Returns whether an amount ends with a unit. */
  public static boolean hasUnit(String text) {
    return !text.isEmpty() && Character.isLetter(text.charAt(text.length() - 1));
  }

  /** Reads a double as the shortest decimal that stands for it, so that 0.1 is exact. */
  public long of(double value) {
    long near = Math.round(value * 1000);
    if (near >= 0 && near < EXACT_AS_DOUBLE && near / 1000.0 == value) {
      return near;
    }
    return parse(shortest(value), DecimalMark.POINT);
  }

  /** Reads a whole amount. */
  public long of(long whole) {
    return whole >= 0 && whole <= Resources.MAX_THOUSANDTHS / 1000
        ? whole * 1000
        : parse(Long.toString(whole), DecimalMark.POINT);
  }

  /** Returns the shortest decimal for a double. Double.toString differs between JDKs. */
  public static String shortest(double value) {
    return NumberOutput.toString(value, true);
  }

  /** The fast path: reads digits with at most three decimals, and returns -1 for all else. */
  public static long plain(char[] text, int start, int length) {
    if (length == 0 || length > MAX_PLAIN_LENGTH) {
      return -1;
    }
    long digits = 0;
    int decimals = 0;
    for (int i = 0; i < length; i++) {
      char c = text[start + i];
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
      } else if (c == '.' && decimals == 0 && i < length - 1) {
        decimals = length - 1 - i;
      } else {
        return -1;
      }
    }
    return decimals < SCALE.length ? digits * SCALE[decimals] : -1;
  }

  /** Returns the mark that an amount proves its writer to use, or null if it proves none. */
  public static @Nullable DecimalMark markShownBy(String text) {
    if (text.indexOf('.') < 0 && text.indexOf(',') < 0) {
      return null;
    }
    Matcher parts = spelling(text);
    return parts == null ? null : DecimalMark.shownBy(parts.group(2));
  }

  /** Returns whether text has the shape of an amount. */
  public static boolean resembles(String text) {
    return plain(text.toCharArray(), 0, text.length()) >= 0 || spelling(text) != null;
  }

  /** Reads a number that is not negative, exactly. */
  public static BigDecimal decimal(String text, DecimalMark mark) {
    Matcher parts = spelling(text);
    String digits =
        parts == null
            ? null
            : (parts.group(3) != null && mark != DecimalMark.COMMA ? DecimalMark.POINT : mark)
                .normalize(parts.group(2));
    if (parts == null || digits == null) {
      throw new InputException(
          Text.quote(text) + " is not a number; write one like 2.5, 500m or 4Gi");
    }
    BigDecimal value = new BigDecimal(digits).multiply(Units.ofSuffix(parts.group(4), text));
    if (parts.group(1).equals("-") && value.signum() != 0) {
      throw new InputException(Text.quote(text) + " is negative; it must be 0 or more");
    }
    return parts.group(3) == null
        ? value
        : value.scaleByPowerOfTen(Integer.parseInt(parts.group(3)));
  }

  private static @Nullable Matcher spelling(String text) {
    if (text.length() > MAX_LENGTH) {
      return null;
    }
    String even = ODD_SPACE.matcher(Vocabulary.trim(text)).replaceAll(" ").replace('’', '\'');
    Matcher parts = SPELLING.matcher(even.replace('−', '-'));
    return parts.matches() ? parts : null;
  }

  private long round(BigDecimal value, String text) {
    BigDecimal thousandths = value.movePointRight(3).setScale(0, rounding);
    if (thousandths.compareTo(MAX) > 0) {
      throw new InputException(
          Text.quote(text) + " is above the limit of 1Pi (2^50); use a larger unit");
    }
    return thousandths.longValueExact();
  }
}
