package dev.minmove.audit.history;

import org.jspecify.annotations.Nullable;

/**
 * Where a record first departs from what its journal leads to.
 *
 * @param fleet null if the fault belongs to no fleet
 * @param message the place and the fault, for a person
 * @param uncheckable nothing was found wrong, but only because nothing of the fleet can be checked
 */
public record Difference(@Nullable String fleet, String message, boolean uncheckable) {
  public Difference(@Nullable String fleet, String message) {
    this(fleet, message, false);
  }
}
