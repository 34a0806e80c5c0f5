package dev.minmove.fleet.event;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One thing that happened to a fleet.
 *
 * @param time when it was observed; null means on arrival
 * @param id lets a producer's retries be dropped
 * @param more opens or continues a batch: apply, but do not plan yet
 */
public record Event(
    String fleet, @Nullable Instant time, @Nullable String id, boolean more, Change change) {}
