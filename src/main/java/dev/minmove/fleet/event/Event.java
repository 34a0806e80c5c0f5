package dev.minmove.fleet.event;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One thing that happened to a fleet.
 *
 * @param time when it was observed; null means on arrival
 * @param id lets a producer's retries be dropped
 * @param more opens or continues a batch: apply, but do not plan yet
 * @param source the producer, to which the batch belongs; null for one that gives no name
 */
public record Event(
    String fleet,
    @Nullable Instant time,
    @Nullable String id,
    boolean more,
    Change change,
    @Nullable String source) {
  /** An event that names no source. */
  public Event(
      String fleet, @Nullable Instant time, @Nullable String id, boolean more, Change change) {
    this(fleet, time, id, more, change, null);
  }

  public Event withTime(@Nullable Instant time) {
    return new Event(fleet, time, id, more, change, source);
  }

  public Event withId(@Nullable String id) {
    return new Event(fleet, time, id, more, change, source);
  }

  public Event withMore(boolean more) {
    return new Event(fleet, time, id, more, change, source);
  }

  public Event withSource(@Nullable String source) {
    return new Event(fleet, time, id, more, change, source);
  }
}
