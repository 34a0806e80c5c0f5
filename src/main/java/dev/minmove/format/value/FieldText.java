package dev.minmove.format.value;

import dev.minmove.fleet.event.field.Field;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Reads a field that holds a single value from its text, in the same way for every format. */
public final class FieldText {
  private static final Map<Field<?>, Vocabulary<?>> CHOICES = new ConcurrentHashMap<>();

  private FieldText() {}

  public static Object parse(Field<?> field, String text, DecimalMark mark) {
    return switch (field.type()) {
      case ID -> Scalars.id(text);
      case TEXT -> text;
      case FLAG -> Scalars.flag(text);
      case WHOLE -> Scalars.whole(text, (int) field.least(), mark);
      case LIMIT ->
          text.equalsIgnoreCase("none") ? 0 : Scalars.whole(text, (int) field.least(), mark);
      case TIME_OF_DAY -> LocalTimes.timeOfDay(text);
      case ZONE -> LocalTimes.zone(text);
      case FRACTION -> Scalars.fraction(text);
      case DURATION -> Durations.parse(text);
      case TIME -> Times.parse(text);
      case CHOICE -> CHOICES.computeIfAbsent(field, FieldText::words).parse(text);
      default -> throw new IllegalArgumentException(field + " holds more than a single value");
    };
  }

  private static <T> Vocabulary<T> words(Field<T> field) {
    Vocabulary<T> words =
        new Vocabulary<>(field.name(), List.copyOf(field.words().values()), Field::word);
    field.synonyms().forEach(words::alsoAccept);
    return words;
  }
}
