package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Limits;
import dev.minmove.solver.Resources;
import dev.minmove.solver.rules.ShownAmounts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * An exact sum of resources in thousandths, of either sign. The upper and lower 30 bits of the
 * amounts are summed apart, so that no fleet within the limits can overflow it.
 */
public final class ExactSum {
  private static final int SPLIT = 30;
  private static final long LOW_BITS = (1L << SPLIT) - 1;
  private static final long GREATEST_HIGH = 1L << (62 - SPLIT);

  private String[] names = new String[0];
  private long[] high = new long[0];
  private long[] low = new long[0];

  /** Adds amounts if the sign is 1, and takes them away if it is -1. */
  ExactSum add(Resources amounts, int sign) {
    for (int i = 0; i < amounts.size(); i++) {
      long amount = amounts.thousandths(i);
      if (amount != 0) {
        int index = indexFor(amounts.name(i));
        high[index] += sign * (amount >>> SPLIT);
        low[index] += sign * (amount & LOW_BITS);
      }
    }
    return this;
  }

  public ExactSum add(Resources amounts) {
    return add(amounts, 1);
  }

  public ExactSum add(String name, BigInteger amount) {
    int index = indexFor(name);
    high[index] += amount.shiftRight(SPLIT).longValueExact();
    low[index] += amount.longValue() & LOW_BITS;
    return this;
  }

  public ExactSum add(ExactSum other) {
    other.amounts().forEach(this::add);
    return this;
  }

  public ExactSum subtract(Resources amounts) {
    return add(amounts, -1);
  }

  public ExactSum subtract(ExactSum other) {
    other.amounts().forEach((name, amount) -> add(name, amount.negate()));
    return this;
  }

  /** Returns the amounts above zero, as a sum of their own. */
  public ExactSum excess() {
    ExactSum excess = new ExactSum();
    amounts().forEach((name, amount) -> excess.add(name, amount.max(BigInteger.ZERO)));
    return excess;
  }

  public boolean hasExcess() {
    return hasMoreThan(0);
  }

  /** Returns whether every resource in use is under a fraction of another sum. */
  public boolean isBelow(ExactSum other, double fraction) {
    for (int i = 0; i < names.length; i++) {
      int index = other.indexOf(names[i]);
      if (thousandths(i) != 0 && (index < 0 || roughly(i) >= fraction * other.roughly(index))) {
        return false;
      }
    }
    return true;
  }

  private double roughly(int index) {
    return Math.scalb((double) high[index], SPLIT) + (double) low[index];
  }

  /** Returns whether some sum is greater than any capacity can be. */
  boolean exceedsEveryCapacity() {
    return hasMoreThan(Resources.MAX_THOUSANDTHS);
  }

  private boolean hasMoreThan(long most) {
    for (int i = 0; i < names.length; i++) {
      if (thousandths(i) > most) {
        return true;
      }
    }
    return false;
  }

  /** Returns a sum in thousandths, cut off far beyond any capacity. */
  public long thousandths(String name) {
    int index = indexOf(name);
    return index < 0 ? 0 : thousandths(index);
  }

  private long thousandths(int index) {
    return Math.abs(high[index]) >= GREATEST_HIGH
        ? Long.signum(high[index]) * Long.MAX_VALUE
        : (high[index] << SPLIT) + low[index];
  }

  /** Returns the sums that are not zero, each cut off at the greatest amount. */
  public Resources toResources() {
    Map<String, Long> amounts = new TreeMap<>();
    for (int i = 0; i < names.length; i++) {
      if (thousandths(i) != 0) {
        amounts.put(names[i], Math.min(thousandths(i), Resources.MAX_THOUSANDTHS));
      }
    }
    return Resources.ofThousandths(amounts);
  }

  /** Returns the sums that are not zero. */
  public SortedMap<String, BigInteger> amounts() {
    SortedMap<String, BigInteger> sums = new TreeMap<>();
    for (int i = 0; i < names.length; i++) {
      if (thousandths(i) != 0) {
        sums.put(
            names[i], BigInteger.valueOf(high[i]).shiftLeft(SPLIT).add(BigInteger.valueOf(low[i])));
      }
    }
    return sums;
  }

  /** Returns the same in whole units. */
  public SortedMap<String, BigDecimal> exact() {
    SortedMap<String, BigDecimal> sums = new TreeMap<>();
    amounts().forEach((name, sum) -> sums.put(name, units(sum)));
    return Collections.unmodifiableSortedMap(sums);
  }

  @Override
  public String toString() {
    return exact().entrySet().stream()
        .map(sum -> sum.getKey() + " " + ShownAmounts.of(sum.getKey(), sum.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** Returns thousandths in whole units, with no more decimals than are needed. */
  public static BigDecimal units(BigInteger thousandths) {
    BigDecimal units = new BigDecimal(thousandths, 3).stripTrailingZeros();
    return units.scale() < 0 ? units.setScale(0) : units;
  }

  private int indexOf(String name) {
    for (int i = 0; i < names.length; i++) {
      if (names[i].equals(name)) {
        return i;
      }
    }
    return -1;
  }

  private int indexFor(String name) {
    int index = indexOf(name);
    if (index >= 0) {
      return index;
    }
    index = names.length;
    // Names that have gone out of use must not pile up.
    for (int i = 0; names.length >= Limits.MAX_RESOURCES && i < names.length; i++) {
      index = thousandths(i) == 0 ? i : index;
    }
    if (index == names.length) {
      names = Arrays.copyOf(names, index + 1);
      high = Arrays.copyOf(high, index + 1);
      low = Arrays.copyOf(low, index + 1);
    }
    names[index] = name;
    return index;
  }
}
