package dev.minmove.web.report;

import java.util.List;
import java.util.function.Function;

/** A stretch of a list that has {@code total} items. */
public record Slice<T>(int total, int offset, List<T> items) {
  /** Which stretch is wanted. */
  public record Range(int offset, int limit) {
    /** Converts only the items in the range. */
    <S, T> Slice<T> of(List<S> all, Function<S, T> convert) {
      return new Slice<>(
          all.size(), offset, all.stream().skip(offset).limit(limit).map(convert).toList());
    }
  }
}
