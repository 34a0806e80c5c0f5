package dev.minmove.fleet.advice;

import java.util.List;

/** Phrases for summaries, which stay short however large the fleet is. */
final class SummaryPhrases {
  private static final int MAX_LISTED = 5;

  private SummaryPhrases() {}

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String list(List<String> items, String separator) {
    if (items.size() <= MAX_LISTED) {
      return String.join(separator, items);
    }
    return String.join(separator, items.subList(0, MAX_LISTED))
        + separator
        + "and "
        + (items.size() - MAX_LISTED)
        + " more";
  }
}
