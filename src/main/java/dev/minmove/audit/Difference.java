package dev.minmove.audit;

import org.jspecify.annotations.Nullable;

/**
 * Where a record first departs from what its journal leads to.
 *
 * @param fleet null if the fault belongs to no fleet
 * @param message the place and the fault, for a person
 */
public record Difference(@Nullable String fleet, String message) {}
