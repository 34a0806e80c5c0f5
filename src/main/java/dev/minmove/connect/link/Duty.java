package dev.minmove.connect.link;

import java.time.Duration;

/** Work that only one instance may do at a time. */
@FunctionalInterface
public interface Duty {
  /** One instance's time on a duty. */
  interface DutyTerm extends ConnectionWriter {
    /** Returns whether the instance is stopping, or has lost the duty. */
    boolean isOver();

    /** Waits this long, or until the turn is over. */
    void pause(Duration time);
  }

  /** Works until the turn is over. If it throws, it is called again with a new turn. */
  void perform(DutyTerm term);
}
