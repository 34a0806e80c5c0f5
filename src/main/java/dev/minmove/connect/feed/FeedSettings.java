package dev.minmove.connect.feed;

import java.time.Duration;

/**
 * One feed, as the connection file describes it.
 *
 * @param name unique within its fleet; the {@code source} of its events
 * @param timeout for one observation
 * @param force whether a list that has lost most of its jobs is believed
 */
public record FeedSettings(String type, String name, Feed feed, Duration timeout, boolean force) {
  public static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(2);
}
