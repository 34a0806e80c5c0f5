package dev.minmove.fleet.event;

import dev.minmove.solver.Resources;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A fraction of capacity for each resource: one for all, or a map in which the rest have 1.
 *
 * @param otherwise for the resources that are not named
 */
public record Thresholds(double otherwise, Map<String, Double> byResource) {
  public Thresholds {
    byResource = Collections.unmodifiableMap(new TreeMap<>(byResource));
  }

  public static Thresholds all(double fraction) {
    return new Thresholds(fraction, Map.of());
  }

  /** Returns these fractions, and the whole capacity for any other resource. */
  public static Thresholds each(Map<String, Double> byResource) {
    return new Thresholds(1, byResource);
  }

  public double of(String resource) {
    Double named = byResource.get(resource);
    return named == null ? otherwise : named;
  }

  /** Returns a resource's fraction, exact to three decimals, of an amount; rounded down. */
  public long share(String resource, long amount) {
    long thousandths = Math.round(of(resource) * 1000);
    long share = amount / 1000 * thousandths + amount % 1000 * thousandths / 1000;
    return Math.min(share, Resources.MAX_THOUSANDTHS);
  }

  /** Returns the lower of the two for each resource. */
  public Thresholds min(Thresholds other) {
    Map<String, Double> lower = new TreeMap<>(byResource);
    lower.putAll(other.byResource);
    lower.replaceAll((resource, unused) -> Math.min(of(resource), other.of(resource)));
    return new Thresholds(Math.min(otherwise, other.otherwise), lower);
  }
}
