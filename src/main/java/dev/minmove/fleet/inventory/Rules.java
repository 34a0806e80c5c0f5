package dev.minmove.fleet.inventory;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.fleet.event.Change;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Where a job may run and what moving it costs. Most jobs share {@link #NONE}. */
public record Rules(
    boolean pinned, int moveCost, @Nullable String antiAffinity, Map<String, String> requires) {
  static final Rules NONE = new Rules(false, 1, null, Map.of());

  static Rules of(
      boolean pinned, int moveCost, @Nullable String antiAffinity, Map<String, String> requires) {
    Rules rules =
        new Rules(
            pinned,
            moveCost,
            antiAffinity == null || antiAffinity.isEmpty() ? null : antiAffinity,
            requires.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(requires)));
    return rules.equals(NONE) ? NONE : rules;
  }

  Rules updatedBy(Change.JobSet set) {
    return of(
        requireNonNullElse(set.pinned(), pinned),
        requireNonNullElse(set.moveCost(), moveCost),
        set.antiAffinity() == null ? antiAffinity : set.antiAffinity(),
        requireNonNullElse(set.requires(), requires));
  }
}
