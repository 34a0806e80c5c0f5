package dev.minmove.format.value;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which character stands before a number's fraction. It settles what 1,234 and 1.234 mean. */
public enum DecimalMark {
  /** 1.234 has a fraction, and 1,234 has not. */
  POINT,
  /** 1,234 has a fraction, and 1.234 has not. */
  COMMA,
  /** Nothing speaks for a comma: 1.234 has a fraction, and 1,234 is refused. */
  PROBABLY_POINT,
  /** Both are refused. */
  UNKNOWN;

  private static final Pattern EITHER = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([., '])\\d{3}(\\1\\d{3})*");
  private static final Pattern PLAIN = Pattern.compile("\\d+\\.?\\d*|\\.\\d+");

  /** Returns the mark that a number proves its writer to use, or null if it proves none. */
  public static @Nullable DecimalMark shownBy(String number) {
    int last = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
    if (last < 0 || EITHER.matcher(number).matches()) {
      return null;
    }
    boolean separatesThousands = number.indexOf(number.charAt(last)) < last;
    return (number.charAt(last) == ',') == separatesThousands ? POINT : COMMA;
  }

  /** Returns digits with a point and no separators, or null if they are no number. */
  @Nullable String normalize(String number) {
    DecimalMark mark = shownBy(number);
    if (mark == null && EITHER.matcher(number).matches()) {
      if (this == UNKNOWN || (this == PROBABLY_POINT && number.contains(","))) {
        throw new InputException(
            Text.quote(number)
                + " may have a fraction or a thousands separator; write "
                + number.replaceAll("[.,]", "")
                + " or "
                + number.replace(',', '.')
                + "0, or for CSV give --decimal-mark");
      }
      mark = this;
    }
    int split = number.indexOf(mark == COMMA ? ',' : '.');
    String whole = split < 0 ? number : number.substring(0, split);
    if (GROUPED.matcher(whole).matches()) {
      whole = whole.replaceAll("\\D", "");
    }
    String plain = split < 0 ? whole : whole + "." + number.substring(split + 1);
    return PLAIN.matcher(plain).matches() ? plain : null;
  }
}
