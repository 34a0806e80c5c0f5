package dev.minmove.web.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds ids that contain some text, in any letter case. No text finds all. */
public record IdFilter(@Nullable String text) {
  /** Keeps the order, but for an exact match, which comes first. */
  <T> List<T> in(List<T> items, Function<T, String> idOf) {
    if (text == null || text.isEmpty()) {
      return items;
    }
    String sought = text.toLowerCase(Locale.ROOT);
    List<T> found = new ArrayList<>();
    for (T item : items) {
      String id = idOf.apply(item);
      if (id.toLowerCase(Locale.ROOT).contains(sought)) {
        found.add(id.equals(text) ? 0 : found.size(), item);
      }
    }
    return found;
  }
}
