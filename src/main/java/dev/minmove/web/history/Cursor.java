package dev.minmove.web.history;

import static java.util.stream.Collectors.joining;

import dev.minmove.web.http.ApiException;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A place between records: an offset for each partition, written as {@code 0-17.3-240}. */
public record Cursor(SortedMap<Integer, Long> offsets) {
  /** A missing parameter gives a cursor that names no partition. */
  static Cursor parse(String parameter, @Nullable String text) {
    SortedMap<Integer, Long> offsets = new TreeMap<>();
    for (String place : text == null ? new String[0] : text.split("\\.", -1)) {
      if (!place.matches("\\d{1,9}-\\d{1,18}")) {
        throw ApiException.invalid(parameter, "must be the 'next' or 'latest' of an earlier page");
      }
      int dash = place.indexOf('-');
      offsets.put(
          Integer.valueOf(place.substring(0, dash)), Long.valueOf(place.substring(dash + 1)));
    }
    return new Cursor(offsets);
  }

  long offset(int partition, long otherwise) {
    return offsets.getOrDefault(partition, otherwise);
  }

  String text() {
    return offsets.entrySet().stream()
        .map(place -> place.getKey() + "-" + place.getValue())
        .collect(joining("."));
  }
}
