package dev.minmove.kafka.stream;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;

/**
 * Hears what the stream does. It is called on the stream's threads, so it must be quick and
 * thread-safe, and before the commit, so it hears again of work that was aborted and done over.
 */
public interface StreamListener {
  /** A journal entry was applied. The plans carry their {@code elapsedMillis}. */
  default void applied(JournalEntry entry, Decision decision, long elapsedNanos) {}

  /** A record was turned away before it reached a fleet. */
  default void rejected(String reason) {}
}
