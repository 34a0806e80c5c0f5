package dev.minmove.fleet.planning;

import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.Thresholds;
import java.util.Set;

/**
 * How far down a search is to bring the servers whose load is due, and how far it may fill others.
 *
 * @param relaxed the servers that need only come down to their capacity
 */
record LoadGoal(Thresholds fractions, Set<String> relaxed) {
  static final Thresholds WHOLE = Thresholds.all(1);
  static final LoadGoal CAPACITY = new LoadGoal(WHOLE, Set.of());

  /** Returns what a repair aims for under a policy. */
  static LoadGoal of(Policy policy) {
    Thresholds lower = policy.repairTo().min(policy.triggerAt());
    boolean whole =
        lower.otherwise() == 1
            && lower.byResource().values().stream().allMatch(fraction -> fraction == 1);
    return whole ? CAPACITY : new LoadGoal(lower, Set.of());
  }

  Thresholds fractionsFor(String server) {
    return relaxed.contains(server) ? WHOLE : fractions;
  }
}
