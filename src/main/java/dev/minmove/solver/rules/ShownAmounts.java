package dev.minmove.solver.rules;

import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Amounts as people read them. Amounts have no unit, so bytes are known by name and size. */
public final class ShownAmounts {
  private static final Pattern BYTES =
      Pattern.compile("(?i).*(mem|ram|disk|storage|swap|hugepages|bytes).*");
  private static final List<String> UNITS = List.of("KiB", "MiB", "GiB", "TiB", "PiB");
  private static final BigDecimal STEP = BigDecimal.valueOf(1024);

  /** A smaller amount of memory is more likely counted in megabytes than in bytes. */
  private static final BigDecimal LEAST_BYTES = BigDecimal.valueOf(8L << 20);

  private ShownAmounts() {}

  /** Returns "cpu 2.5, mem 56 GiB". */
  public static String of(Resources amounts) {
    StringJoiner parts = new StringJoiner(", ");
    for (int i = 0; i < amounts.size(); i++) {
      parts.add(amounts.name(i) + " " + of(amounts.name(i), amounts.thousandths(i)));
    }
    return parts.toString();
  }

  public static String of(String resource, long thousandths) {
    return of(resource, BigDecimal.valueOf(thousandths, 3));
  }

  /** Returns "56 GiB" for bytes, to two decimals, and any other amount exactly. */
  public static String of(String resource, BigDecimal amount) {
    return of(resource, amount, amount);
  }

  /** As above, for a difference: whether it is in bytes follows from the amount that it is of. */
  public static String of(String resource, BigDecimal amount, BigDecimal whole) {
    if (whole.abs().compareTo(LEAST_BYTES) < 0 || !BYTES.matcher(resource).matches()) {
      return amount.stripTrailingZeros().toPlainString();
    }
    BigDecimal scaled = amount;
    String unit = "bytes";
    for (int i = 0; i < UNITS.size() && scaled.abs().compareTo(STEP) >= 0; i++) {
      scaled = scaled.divide(STEP);
      unit = UNITS.get(i);
    }
    return scaled.setScale(2, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString()
        + " "
        + unit;
  }
}
