package dev.minmove.solver;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Amounts of named resources: a load or a capacity. Immutable and sorted by name. Amounts are held
 * in thousandths, so that arithmetic on them is exact.
 */
public final class Resources {
  /** The resource that a bare number stands for. */
  public static final String DEFAULT_NAME = "load";

  /** The largest amount, 2^50 (1Pi), in thousandths. A sum of amounts may not fit a long. */
  public static final long MAX_THOUSANDTHS = 1000L << 50;

  /** No resource at all. */
  public static final Resources NONE = new Resources(new String[0], new long[0]);

  private final String[] names;
  private final long[] thousandths;

  private Resources(String[] names, long[] thousandths) {
    for (int i = 0; i < names.length; i++) {
      if (thousandths[i] < 0 || thousandths[i] > MAX_THOUSANDTHS) {
        throw outOfRange(names[i], format(thousandths[i]));
      }
    }
    this.names = names;
    this.thousandths = thousandths;
  }

  private static IllegalArgumentException outOfRange(String name, String amount) {
    return new IllegalArgumentException(
        name + " is " + amount + "; an amount must be from 0 to 1Pi");
  }

  /** Returns a whole amount of the resource named {@value #DEFAULT_NAME}. */
  public static Resources of(long amount) {
    return of(DEFAULT_NAME, amount);
  }

  /** Returns a whole amount of one resource. */
  public static Resources of(String name, long amount) {
    if (amount < 0 || amount > MAX_THOUSANDTHS / 1000) {
      throw outOfRange(name, Long.toString(amount));
    }
    return new Resources(new String[] {name}, new long[] {amount * 1000});
  }

  /** Returns the given amounts, each in thousandths. */
  public static Resources ofThousandths(Map<String, Long> amounts) {
    String[] names = new String[amounts.size()];
    long[] values = new long[names.length];
    int i = 0;
    for (Map.Entry<String, Long> amount : new TreeMap<>(amounts).entrySet()) {
      names[i] = amount.getKey();
      values[i++] = amount.getValue();
    }
    return new Resources(names, values);
  }

  /**
   * Returns other amounts of the same resources, in the order of {@link #name}. The names are
   * shared, which makes this the cheap way to build many loads.
   */
  public Resources withThousandths(long... amounts) {
    if (amounts.length != names.length) {
      throw new IllegalArgumentException(amounts.length + " amounts for " + Arrays.toString(names));
    }
    return new Resources(names, amounts.clone());
  }

  /** Returns these amounts with a whole amount of one resource added or replaced. */
  public Resources and(String name, long amount) {
    return updatedBy(of(name, amount));
  }

  /** Returns these amounts, with those that {@code newer} names added or replaced. */
  public Resources updatedBy(Resources newer) {
    if (names.length == 0 || Arrays.equals(names, newer.names)) {
      return newer;
    }
    SortedMap<String, Long> merged = toThousandths();
    merged.putAll(newer.toThousandths());
    return ofThousandths(merged);
  }

  /** Returns these amounts less the others, and never below zero. */
  Resources less(Resources others) {
    long[] left = new long[names.length];
    Arrays.setAll(left, i -> Math.max(0, thousandths[i] - others.thousandths(names[i])));
    return new Resources(names, left);
  }

  /** Returns these amounts times the factors that are named, rounded down and at most 1Pi. */
  Resources times(Resources factors) {
    long[] products = thousandths.clone();
    for (int f = 0; f < factors.size(); f++) {
      int i = Arrays.binarySearch(names, factors.name(f));
      if (i >= 0) {
        products[i] =
            BigInteger.valueOf(products[i])
                .multiply(BigInteger.valueOf(factors.thousandths(f)))
                .divide(BigInteger.valueOf(1000))
                .min(BigInteger.valueOf(MAX_THOUSANDTHS))
                .longValue();
      }
    }
    return new Resources(names, products);
  }

  /** Returns how many resources are named. */
  public int size() {
    return names.length;
  }

  /** Returns the name at an index below {@link #size}. */
  public String name(int index) {
    return names[index];
  }

  /** Returns the amount at an index below {@link #size}. */
  public long thousandths(int index) {
    return thousandths[index];
  }

  /** Returns the amount of a resource, or zero if it is not named. */
  public long thousandths(String name) {
    int index = Arrays.binarySearch(names, name);
    return index < 0 ? 0 : thousandths[index];
  }

  /** Returns a copy as a map from name to thousandths. */
  public SortedMap<String, Long> toThousandths() {
    SortedMap<String, Long> map = new TreeMap<>();
    for (int i = 0; i < names.length; i++) {
      map.put(names[i], thousandths[i]);
    }
    return map;
  }

  /** Returns thousandths as a plain decimal: 2500 is "2.5". */
  public static String format(long thousandths) {
    StringBuilder text = new StringBuilder(thousandths < 0 ? "-" : "");
    text.append(Math.abs(thousandths / 1000));
    long rest = Math.abs(thousandths % 1000);
    text.append(rest == 0 ? "" : ".");
    for (; rest != 0; rest = rest % 100 * 10) {
      text.append(rest / 100);
    }
    return text.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Resources that
        && Arrays.equals(thousandths, that.thousandths)
        && Arrays.equals(names, that.names);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(names) + Arrays.hashCode(thousandths);
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < names.length; i++) {
      parts.add(names[i] + " " + format(thousandths[i]));
    }
    return String.join(", ", parts);
  }
}
