package dev.minmove.fleet.advice;

import dev.minmove.solver.Resources;
import dev.minmove.solver.rules.ShownAmounts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** An exact, signed sum of resources in thousandths. Sums over a fleet do not fit a long. */
final class ExactSum {
  private final SortedMap<String, BigInteger> amounts = new TreeMap<>();

  ExactSum add(String resource, BigInteger amount) {
    amounts.merge(resource, amount, BigInteger::add);
    return this;
  }

  ExactSum add(Resources resources) {
    return add(resources, 1);
  }

  ExactSum add(ExactSum other) {
    other.amounts.forEach(this::add);
    return this;
  }

  private ExactSum add(Resources resources, int sign) {
    for (int i = 0; i < resources.size(); i++) {
      add(resources.name(i), BigInteger.valueOf(sign * resources.thousandths(i)));
    }
    return this;
  }

  ExactSum subtract(Resources resources) {
    return add(resources, -1);
  }

  ExactSum subtract(ExactSum other) {
    other.amounts.forEach((resource, amount) -> add(resource, amount.negate()));
    return this;
  }

  /** Returns the amounts above zero, as a tally of their own. */
  ExactSum excess() {
    ExactSum excess = new ExactSum();
    amounts.forEach(
        (resource, amount) -> {
          if (amount.signum() > 0) {
            excess.add(resource, amount);
          }
        });
    return excess;
  }

  boolean hasExcess() {
    return amounts.values().stream().anyMatch(amount -> amount.signum() > 0);
  }

  /** Adds a load unless that would take a resource above zero, and returns whether it did. */
  boolean addIfRoom(Resources load) {
    for (int i = 0; i < load.size(); i++) {
      BigInteger now = amounts.getOrDefault(load.name(i), BigInteger.ZERO);
      if (now.add(BigInteger.valueOf(load.thousandths(i))).signum() > 0) {
        return false;
      }
    }
    add(load);
    return true;
  }

  SortedMap<String, BigInteger> amounts() {
    return amounts;
  }

  static BigDecimal decimal(BigInteger thousandths) {
    BigDecimal amount = new BigDecimal(thousandths, 3).stripTrailingZeros();
    return amount.setScale(Math.max(0, amount.scale()));
  }

  @Override
  public String toString() {
    return amounts.entrySet().stream()
        .map(
            amount ->
                amount.getKey()
                    + " "
                    + ShownAmounts.of(amount.getKey(), decimal(amount.getValue())))
        .collect(Collectors.joining(", "));
  }
}
