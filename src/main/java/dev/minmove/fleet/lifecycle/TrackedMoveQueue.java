package dev.minmove.fleet.lifecycle;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The steps that meet a condition, in order of a key and then of age. */
final class TrackedMoveQueue {
  private record Place(long key, long sequence) {}

  private final Predicate<TrackedMove> condition;
  private final ToLongFunction<TrackedMove> key;
  private final NavigableMap<Place, TrackedMove> steps =
      new TreeMap<>(Comparator.comparingLong(Place::key).thenComparingLong(Place::sequence));

  TrackedMoveQueue(Predicate<TrackedMove> condition, ToLongFunction<TrackedMove> key) {
    this.condition = condition;
    this.key = key;
  }

  void offer(TrackedMove step) {
    if (condition.test(step)) {
      steps.put(placeOf(step), step);
    }
  }

  void remove(TrackedMove step) {
    if (condition.test(step)) {
      steps.remove(placeOf(step));
    }
  }

  private Place placeOf(TrackedMove step) {
    return new Place(key.applyAsLong(step), step.sequence);
  }

  /** Returns the least key that is not below a bound, or a default if there is none. */
  long keyFrom(long bound, long otherwise) {
    Place first = steps.ceilingKey(new Place(bound, Long.MIN_VALUE));
    return first == null ? otherwise : first.key();
  }

  /** Returns the first step, if its key is not above a bound. */
  @Nullable TrackedMove firstUpTo(long bound) {
    Map.Entry<Place, TrackedMove> first = steps.firstEntry();
    return first == null || first.getKey().key() > bound ? null : first.getValue();
  }

  List<TrackedMove> toList() {
    return List.copyOf(steps.values());
  }

  int size() {
    return steps.size();
  }
}
