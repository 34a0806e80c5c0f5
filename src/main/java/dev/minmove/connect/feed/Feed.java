package dev.minmove.connect.feed;

import dev.minmove.connect.PlatformException;
import java.time.Duration;
import java.util.Set;

/**
 * Looks at a platform, and leaves the rest to its runner: what has changed, retries and health.
 *
 * <p>A feed is made when the connection file is read, and must not reach out before its first
 * {@link #observe}. One thread uses it. It is closed when another instance takes over, and may be
 * asked to observe again after that.
 */
public interface Feed extends AutoCloseable {
  /** Returns the time from one observation to the next. */
  Duration every();

  /**
   * Returns what the platform shows. Return the last observation itself if there is no newer word.
   *
   * @throws PlatformException if its answer is missing or cannot be trusted to be whole
   */
  Observation observe() throws InterruptedException;

  /** Returns the resources that it measures for jobs that another feed lists. */
  default Set<String> measures() {
    return Set.of();
  }

  /** Lets go of connections and threads. */
  @Override
  default void close() {}
}
