package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.StateRecord.StoredTimes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When each fact about a server or job was observed. Immutable, so that the jobs of one inventory
 * can share one.
 */
final class FactTimes {
  static final FactTimes NONE = new FactTimes(List.of(), new long[0]);

  private final List<String> facts;
  private final long[] times;

  private FactTimes(List<String> facts, long[] times) {
    this.facts = facts;
    this.times = times;
  }

  /** Returns milliseconds since the epoch, or {@link FleetClock#NONE}. */
  long of(String fact) {
    int index = facts.indexOf(fact);
    return index < 0 ? FleetClock.NONE : times[index];
  }

  FactTimes with(List<String> observed, long time) {
    FactTimes copy;
    if (facts.containsAll(observed)) {
      copy = new FactTimes(facts, times.clone());
    } else {
      List<String> all =
          List.copyOf(
              Stream.concat(facts.stream(), observed.stream()).distinct().sorted().toList());
      copy = new FactTimes(all, all.stream().mapToLong(this::of).toArray());
    }
    for (String fact : observed) {
      copy.times[copy.facts.indexOf(fact)] = time;
    }
    return copy;
  }

  boolean isEmpty() {
    return times.length == 0;
  }

  /** Returns equal times that take no memory for what they have in common with the others. */
  FactTimes sharing(FactTimes other) {
    if (!facts.equals(other.facts)) {
      return this;
    }
    return Arrays.equals(times, other.times) ? other : new FactTimes(other.facts, times);
  }

  StoredTimes save() {
    return new StoredTimes(facts, Arrays.stream(times).boxed().toList());
  }

  static FactTimes restore(StoredTimes saved) {
    return saved.facts().isEmpty()
        ? NONE
        : new FactTimes(
            saved.facts().stream().map(String::intern).toList(),
            saved.times().stream().mapToLong(Long::longValue).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FactTimes that
        && Arrays.equals(times, that.times)
        && facts.equals(that.facts);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(times);
  }
}
