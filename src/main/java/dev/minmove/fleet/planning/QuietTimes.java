package dev.minmove.fleet.planning;

import dev.minmove.fleet.event.QuietHours;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a moment lies in quiet hours. They follow the clocks on the wall, so a night can be
 * an hour longer or shorter.
 */
final class QuietTimes {
  /** Every stretch comes round within a week, so quiet that outlasts this has no end. */
  private static final Duration LONGEST = Duration.ofDays(15);

  private QuietTimes() {}

  static boolean includes(List<QuietHours> stretches, Instant time) {
    for (int i = 0; i < stretches.size(); i++) {
      if (endOf(stretches.get(i), time) != null) {
        return true;
      }
    }
    return false;
  }

  /** Returns the first moment from a time on that is not quiet, or null if there is none. */
  static @Nullable Instant end(List<QuietHours> stretches, Instant from) {
    Instant time = from;
    while (time.isBefore(from.plus(LONGEST))) {
      Instant latest = time;
      for (QuietHours stretch : stretches) {
        Instant end = endOf(stretch, time);
        latest = end != null && end.isAfter(latest) ? end : latest;
      }
      if (latest.equals(time)) {
        return time;
      }
      time = latest;
    }
    return null;
  }

  /**
   * Returns until when a stretch lasts for certain, which is at most until the clocks change; null
   * if the time is outside it.
   */
  private static @Nullable Instant endOf(QuietHours stretch, Instant time) {
    ZoneRules rules = stretch.zone().getRules();
    ZoneOffset offset = rules.getOffset(time);
    LocalDateTime local = LocalDateTime.ofInstant(time, offset);
    LocalDate startDay =
        local.toLocalDate().minusDays(local.toLocalTime().isBefore(stretch.from()) ? 1 : 0);
    LocalDateTime end =
        startDay.plusDays(stretch.to().isAfter(stretch.from()) ? 0 : 1).atTime(stretch.to());
    if (!local.isBefore(end)
        || !(stretch.days().isEmpty() || stretch.days().contains(startDay.getDayOfWeek()))) {
      return null;
    }
    ZoneOffsetTransition change = rules.nextTransition(time);
    Instant unchanged = end.toInstant(offset);
    return change != null && change.getInstant().isBefore(unchanged)
        ? change.getInstant()
        : unchanged;
  }
}
