package dev.minmove.solver;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** Copies of labels and names that iterate in the same order on every run. */
final class Labels {
  private Labels() {}

  static <V> Map<String, V> sortedCopy(Map<String, V> labels) {
    return labels.isEmpty() ? Map.of() : Collections.unmodifiableSortedMap(new TreeMap<>(labels));
  }

  static List<String> sortedSet(List<String> names) {
    return names.isEmpty()
        ? List.of()
        : List.copyOf(names.size() == 1 ? names : new TreeSet<>(names));
  }

  static Map<String, List<String>> sortedChoices(Map<String, List<String>> choices) {
    if (choices.isEmpty()) {
      return Map.of();
    }
    TreeMap<String, List<String>> copy = new TreeMap<>(choices);
    copy.replaceAll((label, values) -> sortedSet(values));
    return Collections.unmodifiableSortedMap(copy);
  }
}
