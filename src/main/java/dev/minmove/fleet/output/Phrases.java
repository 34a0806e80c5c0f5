package dev.minmove.fleet.output;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Times and lengths of time as notices say them. */
public final class Phrases {
  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES, ChronoUnit.SECONDS);
  private static final List<String> NOUNS = List.of("day", "hour", "minute", "second");

  private Phrases() {}

  /** Returns "90 minutes": the largest unit in which the length is whole. */
  public static String duration(Duration length) {
    long millis = length.toMillis();
    for (int i = 0; i < UNITS.size() && millis != 0; i++) {
      long unit = UNITS.get(i).getDuration().toMillis();
      if (millis % unit == 0) {
        return DecisionInProgress.count(millis / unit, NOUNS.get(i));
      }
    }
    return millis + " ms";
  }

  /** Returns a time in UTC, to the second. */
  public static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString();
  }

  /** Returns "job a", or "jobs a, b, c and 2 more". */
  public static String named(String noun, List<String> names, int total) {
    return noun + (total == 1 ? " " : "s ") + DecisionInProgress.some(names, total);
  }
}
