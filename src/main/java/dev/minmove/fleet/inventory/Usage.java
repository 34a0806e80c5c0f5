package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.event.Thresholds;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * An exact running sum of resources. The upper and lower 30 bits of the amounts are summed apart,
 * so that no fleet within the limits can overflow it.
 */
public final class Usage {
  private static final int SPLIT = 30;
  private static final long LOW_BITS = (1L << SPLIT) - 1;
  private static final long GREATEST_HIGH = 1L << (62 - SPLIT);

  private String[] names = new String[0];
  private long[] high = new long[0];
  private long[] low = new long[0];

  /** Returns a fraction, exact to three decimals, of an amount; rounded down. */
  public static long share(long amount, double fraction) {
    long thousandths = Math.round(fraction * 1000);
    long share = amount / 1000 * thousandths + amount % 1000 * thousandths / 1000;
    return Math.min(share, Resources.MAX_THOUSANDTHS);
  }

  Usage copy() {
    Usage copy = new Usage();
    copy.names = names.clone();
    copy.high = high.clone();
    copy.low = low.clone();
    return copy;
  }

  /** Adds amounts if the sign is 1, and takes them away if it is -1. */
  void add(Resources amounts, int sign) {
    for (int i = 0; i < amounts.size(); i++) {
      long amount = amounts.thousandths(i);
      if (amount != 0) {
        int index = indexFor(amounts.name(i));
        high[index] += sign * (amount >>> SPLIT);
        low[index] += sign * (amount & LOW_BITS);
      }
    }
  }

  /** Returns whether some resource is above a fraction of a capacity. */
  public boolean exceeds(Resources capacity, Thresholds fractions) {
    for (int i = 0; i < names.length; i++) {
      if (thousandths(i) > share(capacity.thousandths(names[i]), fractions.of(names[i]))) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether some resource is above a capacity. */
  public boolean exceeds(Resources capacity) {
    for (int i = 0; i < names.length; i++) {
      if (thousandths(i) > capacity.thousandths(names[i])) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether every resource in use is under a fraction of another sum. */
  public boolean isBelow(Usage other, double fraction) {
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
    for (int i = 0; i < names.length; i++) {
      if (thousandths(i) > Resources.MAX_THOUSANDTHS) {
        return true;
      }
    }
    return false;
  }

  /** Returns a sum in thousandths, or {@link Long#MAX_VALUE} if it is far above any capacity. */
  public long thousandths(String name) {
    int index = indexOf(name);
    return index < 0 ? 0 : thousandths(index);
  }

  private long thousandths(int index) {
    return high[index] >= GREATEST_HIGH ? Long.MAX_VALUE : (high[index] << SPLIT) + low[index];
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

  /** Returns the sums that are not zero, exactly and in whole units. */
  public SortedMap<String, BigDecimal> exact() {
    SortedMap<String, BigDecimal> sums = new TreeMap<>();
    for (int i = 0; i < names.length; i++) {
      if (thousandths(i) != 0) {
        BigInteger sum =
            BigInteger.valueOf(high[i]).shiftLeft(SPLIT).add(BigInteger.valueOf(low[i]));
        sums.put(names[i], units(sum));
      }
    }
    return Collections.unmodifiableSortedMap(sums);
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
