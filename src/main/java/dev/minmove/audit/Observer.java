package dev.minmove.audit;

import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.Fleet;

/** Watches an audit. */
@FunctionalInterface
public interface Observer {
  Observer NONE = (step, fleet, check) -> {};

  /**
   * Called for each step that has passed its check.
   *
   * @param fleet as it stands after the step; to be read and not changed
   */
  void passed(DecidedEntry step, Fleet fleet, Check check);

  default Observer and(Observer other) {
    return (step, fleet, check) -> {
      passed(step, fleet, check);
      other.passed(step, fleet, check);
    };
  }
}
