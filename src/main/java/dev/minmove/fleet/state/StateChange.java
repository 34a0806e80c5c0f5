package dev.minmove.fleet.state;

import org.jspecify.annotations.Nullable;

/**
 * A record to write to the store.
 *
 * @param value null to delete it
 */
public record StateChange(StateKey key, @Nullable StateRecord value) {}
