package dev.minmove.fleet.event;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.fleet.event.field.ValueType;
import java.time.DayOfWeek;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.TreeSet;

/**
 * A stretch of the day in which no plan starts, by the clocks of a time zone.
 *
 * @param to on the next day, unless it is after {@code from}
 * @param days those on which it starts; empty for every day
 */
public record QuietHours(LocalTime from, LocalTime to, ZoneId zone, List<DayOfWeek> days) {
  static final Form<QuietHours> FORM =
      new Form<>(
          QuietHours.class,
          "stretch of quiet hours",
          3,
          List.of(
              new Field<>("from", ValueType.TIME_OF_DAY, "When it starts, such as 08:00."),
              new Field<>(
                  "to",
                  ValueType.TIME_OF_DAY,
                  "When it ends; on the next day unless that is after the start."),
              new Field<>("zone", ValueType.ZONE, "A time zone, such as Europe/Berlin."),
              new Field<List<DayOfWeek>>(
                      "days", ValueType.DAYS, "The days on which it starts; empty for all.")
                  .byDefault(List.of())));

  public QuietHours {
    days = List.copyOf(new TreeSet<>(days));
  }
}
