package dev.minmove.bench;

import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** What the solver's benchmarks share: a median, and Markdown rows. */
final class Figures {
  private Figures() {}

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  static double millisSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e6;
  }

  static String millis(double millis) {
    return String.format(Locale.ROOT, millis < 10 ? "%.1f ms" : "%,.0f ms", millis);
  }

  static void printHeadings(List<String> headings) {
    printRow(headings);
    printRow(Collections.nCopies(headings.size(), "---"));
  }

  static void printRow(List<String> cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }
}
