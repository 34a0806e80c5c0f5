package dev.minmove.web.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds what has some text in its id or name, in any letter case. No text finds all. */
public record TextSearch(@Nullable String text) {
  /** Keeps the order, but for the item with exactly this id, which comes first. */
  <T> List<T> in(List<T> items, Function<T, String> idOf, Function<T, @Nullable String> nameOf) {
    if (text == null || text.isEmpty()) {
      return items;
    }
    String sought = text.toLowerCase(Locale.ROOT);
    List<T> found = new ArrayList<>();
    for (T item : items) {
      String id = idOf.apply(item);
      if (contains(id, sought) || contains(nameOf.apply(item), sought)) {
        found.add(id.equals(text) ? 0 : found.size(), item);
      }
    }
    return found;
  }

  private static boolean contains(@Nullable String text, String sought) {
    return text != null && text.toLowerCase(Locale.ROOT).contains(sought);
  }
}
