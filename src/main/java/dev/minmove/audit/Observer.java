package dev.minmove.audit;

import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.Fleet;
import dev.minmove.format.checkpoint.CheckpointHeader;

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

  /** Called when a fleet's audit starts from a checkpoint, with the fleet that it holds. */
  default void opened(CheckpointHeader checkpoint, Fleet fleet) {}

  default Observer and(Observer other) {
    Observer first = this;
    return new Observer() {
      @Override
      public void passed(DecidedEntry step, Fleet fleet, Check check) {
        first.passed(step, fleet, check);
        other.passed(step, fleet, check);
      }

      @Override
      public void opened(CheckpointHeader checkpoint, Fleet fleet) {
        first.opened(checkpoint, fleet);
        other.opened(checkpoint, fleet);
      }
    };
  }
}
