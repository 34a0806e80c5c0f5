package dev.minmove.fleet.event;

import java.time.Instant;

/**
 * An event as the journal holds it, with everything from outside that may shape a decision.
 *
 * @param arrival the fleet's clock: intake's stamp, or in a plain file the greatest time so far
 * @param backlog the daemon is catching up: apply the event, but neither plan nor fire timers
 */
public record JournalEntry(Event event, Instant arrival, Origin origin, boolean backlog) {
  /** Who wrote the event. The daemon's own ticks do not end a batch. */
  public enum Origin {
    PRODUCER,
    DAEMON
  }
}
