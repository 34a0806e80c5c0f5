package dev.minmove.format.draft;

import dev.minmove.format.Text;
import dev.minmove.format.value.ResourceHeadings;
import dev.minmove.solver.Resources;
import dev.minmove.solver.rules.ShownAmounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Loads and capacities so far apart that they are probably in different units. Such a fleet would
 * pass for healthy, or for hopeless.
 *
 * @param load the greatest, in thousandths, like {@code capacity}
 */
public record UnitMismatch(String resource, long load, long capacity) {
  /** Megabytes against bytes are a million apart, and the greatest job is seldom a hundredth. */
  private static final double CERTAIN = 1e5;

  /** Kilobytes against bytes, or gigabytes against megabytes. */
  private static final double LIKELY = 1e3;

  private static final double LIKELY_TOO_LARGE = 50;

  /** Returns the resources whose greatest load and greatest capacity do not go together. */
  public static List<UnitMismatch> find(List<Resources> capacities, List<Resources> loads) {
    Map<String, Long> load = greatest(loads);
    List<UnitMismatch> found = new ArrayList<>();
    greatest(capacities)
        .forEach(
            (resource, capacity) -> {
              UnitMismatch pair =
                  new UnitMismatch(resource, load.getOrDefault(resource, 0L), capacity);
              if (pair.load > 0 && capacity > 0 && (pair.isCertain() || pair.isLikely())) {
                found.add(pair);
              }
            });
    return found;
  }

  private static Map<String, Long> greatest(List<Resources> all) {
    Map<String, Long> greatest = new TreeMap<>();
    for (Resources amounts : all) {
      for (int i = 0; i < amounts.size(); i++) {
        if (amounts.thousandths(i) > greatest.getOrDefault(amounts.name(i), 0L)) {
          greatest.put(amounts.name(i), amounts.thousandths(i));
        }
      }
    }
    return greatest;
  }

  public boolean isCertain() {
    return capacity > CERTAIN * load || load > CERTAIN * capacity;
  }

  private boolean isLikely() {
    return (capacity > LIKELY * load || load > LIKELY_TOO_LARGE * capacity)
        && ResourceHeadings.canonical(resource).equals("mem");
  }

  public String describe() {
    return "the greatest load of "
        + Text.quote(resource)
        + " is "
        + Resources.format(load)
        + ", but the greatest capacity is "
        + ShownAmounts.of(resource, capacity)
        + "; is a unit missing on one side?";
  }
}
