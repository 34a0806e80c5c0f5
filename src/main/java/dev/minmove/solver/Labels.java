package dev.minmove.solver;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Label maps that iterate in the same order on every run. */
final class Labels {
  private Labels() {}

  static Map<String, String> sortedCopy(Map<String, String> labels) {
    return labels.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(labels));
  }
}
