package dev.minmove.fleet;

import dev.minmove.solver.Backstop;
import java.time.Duration;

/** Gives each search its backstop: the wall clock in the daemon, the recorded cut in an audit. */
@FunctionalInterface
public interface Backstops {
  /** Leaves every search to its work limit. */
  Backstops NEVER = (search, timeLimit) -> Backstop.NEVER;

  /**
   * Called as a search starts.
   *
   * @param search which of the searches for one journal entry, from 0
   * @param timeLimit the policy's limit, which all the searches for one entry share
   */
  Backstop start(int search, Duration timeLimit);
}
