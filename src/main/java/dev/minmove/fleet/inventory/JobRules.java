package dev.minmove.fleet.inventory;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.fleet.event.Change;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Where a job may run and what moving it costs. Most jobs share {@link #NONE}. */
public record JobRules(
    boolean pinned, int moveCost, @Nullable String antiAffinity, Map<String, String> requires) {
  static final JobRules NONE = new JobRules(false, 1, null, Map.of());

  static JobRules of(
      boolean pinned, int moveCost, @Nullable String antiAffinity, Map<String, String> requires) {
    JobRules rules =
        new JobRules(
            pinned,
            moveCost,
            antiAffinity == null || antiAffinity.isEmpty() ? null : antiAffinity,
            requires.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(requires)));
    return rules.equals(NONE) ? NONE : rules;
  }

  JobRules updatedBy(Change.JobSet set) {
    return of(
        requireNonNullElse(set.pinned(), pinned),
        requireNonNullElse(set.moveCost(), moveCost),
        set.antiAffinity() == null ? antiAffinity : set.antiAffinity(),
        requireNonNullElse(set.requires(), requires));
  }
}
