package dev.minmove.fleet.state;

import dev.minmove.fleet.state.StateRecord.ClockState;
import java.time.Duration;
import java.time.Instant;

/**
 * A fleet's time, which only journal entries advance. Timers run on {@link #now}, which stands
 * still from the last entry before a backlog to the first one after it: an outage of the daemon
 * makes nobody else late.
 */
public final class FleetClock {
  /** A deadline that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** The time of something that has not happened. */
  public static final long NONE = Long.MIN_VALUE;

  /** A stamp this far behind shows that the clock had been set wrong, and is followed. */
  private static final long RESET_MILLIS = Duration.ofHours(1).toMillis();

  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

  private long wall = NONE;
  private long elapsed;
  private boolean behind;

  /** Returns milliseconds since the epoch, within a range in which no sum overflows. */
  public static long millis(Instant time) {
    return (time.isBefore(EARLIEST) ? EARLIEST : time.isAfter(LATEST) ? LATEST : time)
        .toEpochMilli();
  }

  /** Takes the stamp of the next entry. */
  public void advance(Instant arrival, boolean backlog) {
    long stamp = millis(arrival);
    if (stamp > wall) {
      if (wall != NONE && !backlog && !behind) {
        elapsed += stamp - wall;
      }
      wall = stamp;
    } else if (!backlog && wall - stamp > RESET_MILLIS) {
      wall = stamp;
    }
    behind = backlog;
  }

  /** Returns the milliseconds for which timers have run. */
  public long now() {
    return elapsed;
  }

  /** Returns the value of {@link #now} after a delay. */
  public long after(Duration delay) {
    return elapsed + delay.toMillis();
  }

  /** Returns the greatest stamp so far, in milliseconds since the epoch. */
  public long wallMillis() {
    return wall == NONE ? 0 : wall;
  }

  /** Returns the greatest stamp so far. */
  public Instant instant() {
    return instantOf(elapsed);
  }

  /** Returns when {@link #now} will reach a value, if no backlog comes between. */
  public Instant instantOf(long deadline) {
    return Instant.ofEpochMilli(wallMillis() + (deadline - elapsed));
  }

  /** Returns whether the latest entry was backlog. */
  public boolean isBehind() {
    return behind;
  }

  public ClockState save() {
    return new ClockState(wall, elapsed, behind);
  }

  public void restore(ClockState saved) {
    wall = saved.wall();
    elapsed = saved.elapsed();
    behind = saved.behind();
  }
}
