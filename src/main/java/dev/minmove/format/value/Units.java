package dev.minmove.format.value;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The units that may follow an amount, or stand in a column's heading. */
public final class Units {
  /** Not Gb or Mb, which may be bits. */
  private static final Pattern SIZE =
      Pattern.compile("[KMGTP]B|kB|[kmgtp]b|(?i:[kmgtp]ib)|[KMGTP]i");

  private Units() {}

  /** Returns what the suffix of the amount {@code text} multiplies by. */
  static BigDecimal ofSuffix(String suffix, String text) {
    BigDecimal unit =
        switch (suffix) {
          case "" -> BigDecimal.ONE;
          case "n", "u", "m" -> BigDecimal.ONE.movePointLeft(3 + 3 * "mun".indexOf(suffix));
          case "k", "M", "G", "T", "P" -> BigDecimal.TEN.pow(3 + 3 * "kMGTP".indexOf(suffix));
          default -> ofSize(suffix);
        };
    if (unit == null) {
      throw new InputException(
          Text.quote(text)
              + " has an unknown unit; use m (thousandths), k, M, G, T, P (powers of 1000) or"
              + " Ki, Mi, Gi, Ti, Pi, also written GiB or GB (powers of 1024)");
    }
    return unit;
  }

  /** Returns the bytes in a unit such as GiB, GB or Gi, or null if it is none. */
  public static @Nullable BigDecimal ofSize(String unit) {
    if (unit.equals("B") || unit.equalsIgnoreCase("bytes")) {
      return BigDecimal.ONE;
    }
    return SIZE.matcher(unit).matches()
        ? BigDecimal.valueOf(1024).pow(1 + "KMGTP".indexOf(Character.toUpperCase(unit.charAt(0))))
        : null;
  }

  /** Returns whether text ends with a unit such as GB, which others take for a power of 1,000. */
  static boolean endsAmbiguously(String text) {
    int length = text.length();
    return length >= 2
        && (text.endsWith("B") || text.endsWith("b"))
        && "KMGTPkmgtp".indexOf(text.charAt(length - 2)) >= 0;
  }
}
