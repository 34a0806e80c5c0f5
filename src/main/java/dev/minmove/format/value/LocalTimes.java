package dev.minmove.format.value;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads times of day, days of the week and time zones. */
public final class LocalTimes {
  private static final Pattern CLOCK =
      Pattern.compile("([01]?\\d|2[0-3]|24(?=:00)):([0-5]\\d)(:00)?");
  private static final Pattern RANGE = Pattern.compile(" ?(-|–|\\.\\.) ?");

  private LocalTimes() {}

  /** Reads a time such as 08:00. The end of the day may be written 24:00. */
  static LocalTime timeOfDay(String text) {
    Matcher clock = CLOCK.matcher(Vocabulary.trim(text));
    if (!clock.matches()) {
      throw new InputException(
          Text.quote(text) + " is not a time of day; write one like 08:00 or 22:30");
    }
    return LocalTime.of(Integer.parseInt(clock.group(1)) % 24, Integer.parseInt(clock.group(2)));
  }

  static ZoneId zone(String text) {
    try {
      return ZoneId.of(Vocabulary.trim(text));
    } catch (DateTimeException e) {
      String fix =
          Vocabulary.suggest(text, new TreeSet<>(ZoneId.getAvailableZoneIds()))
              .orElse("write one like Europe/Berlin or UTC");
      throw new InputException("unknown time zone " + Text.quote(text) + "; " + fix, e);
    }
  }

  /** Reads days such as MONDAY or Sat, and ranges such as Mon-Fri. */
  public static List<DayOfWeek> days(List<String> texts) {
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    for (String text : texts) {
      for (String range : text.split(",", -1)) {
        String[] ends = RANGE.split(range, 2);
        DayOfWeek last = day(ends[ends.length - 1]);
        for (DayOfWeek day = day(ends[0]); day != last; day = day.plus(1)) {
          days.add(day);
        }
        days.add(last);
      }
    }
    return List.copyOf(days);
  }

  private static DayOfWeek day(String text) {
    String start = Vocabulary.trim(text).toUpperCase(Locale.ROOT);
    for (DayOfWeek day : DayOfWeek.values()) {
      if (start.length() >= 2 && day.name().startsWith(start)) {
        return day;
      }
    }
    throw new InputException(
        Text.quote(text) + " is not a day; write one like MONDAY, Sat or Mon-Fri");
  }
}
