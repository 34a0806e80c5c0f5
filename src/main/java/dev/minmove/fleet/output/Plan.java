package dev.minmove.fleet.output;

import dev.minmove.solver.Repair;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A repair to be carried out. Only a fleet's newest plan is to be followed.
 *
 * @param id the same on every replay
 * @param time that of the event that triggered it
 * @param journalOffset the offset of the journal entry on which it was issued
 * @param elapsedMillis how long the decision took; set by the daemon, and no part of the decision
 */
public record Plan(
    String id,
    String fleet,
    Instant time,
    Instant expiresAt,
    @Nullable String supersedes,
    Cause cause,
    long journalOffset,
    String engineVersion,
    Repair repair,
    @Nullable Double elapsedMillis) {
  public Plan withElapsedMillis(@Nullable Double millis) {
    return new Plan(
        id,
        fleet,
        time,
        expiresAt,
        supersedes,
        cause,
        journalOffset,
        engineVersion,
        repair,
        millis);
  }
}
