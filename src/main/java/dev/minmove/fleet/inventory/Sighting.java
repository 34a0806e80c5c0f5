package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.state.FleetClock;
import org.jspecify.annotations.Nullable;

/**
 * When and by whom an event was observed. Times are in milliseconds since the epoch.
 *
 * @param claimed by the sender's clock
 * @param arrival by the fleet's
 */
public record Sighting(long claimed, long arrival, @Nullable String source) {
  private static final long MAX_SKEW_MILLIS = Limits.MAX_CLOCK_SKEW.toMillis();

  /** Returns the time by which facts are ordered. Nothing is observed after it has arrived. */
  public long time() {
    return Math.min(claimed, arrival);
  }

  /** Returns whether the sender's clock is too far ahead to be believed. */
  public boolean isInFuture() {
    return claimed > arrival + MAX_SKEW_MILLIS;
  }

  /** Returns whether the event is long delayed, or its sender's clock far behind. */
  public boolean isLate() {
    return claimed < arrival - MAX_SKEW_MILLIS;
  }

  /** Returns the time of a reading, or {@link FleetClock#NONE} if it has none to believe. */
  public long readingTime() {
    return isInFuture() ? FleetClock.NONE : claimed;
  }
}
