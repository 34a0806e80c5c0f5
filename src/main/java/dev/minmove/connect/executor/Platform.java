package dev.minmove.connect.executor;

import dev.minmove.connect.PlatformException;

/**
 * What the executor needs of a platform. The order of waves, timeouts, reports and recovery are the
 * executor's.
 *
 * <p>Calls block, come from many threads at once, and are interrupted at the order's deadline or
 * when the executor stops. Each throws {@link PlatformException} if it fails.
 */
public interface Platform {
  /** How a job can be stopped for a move. */
  enum Stopping {
    /** Not at all: a plan that stops it is never begun. */
    NEVER,
    /** By {@link #stop}, any time before its move. */
    SEPARATELY,
    /** Only by {@link #move} itself, which stops it, moves it and starts it. */
    WITHIN_MOVE
  }

  /** How a call of {@link #move} ended. */
  enum Handling {
    /** The job runs on its target. */
    DONE,
    /** Something else carries on, and reports to minmove itself. */
    HANDED_OVER
  }

  /** What became of a move whose executor died. */
  enum Aftermath {
    STILL_RUNNING,
    SUCCEEDED,
    FAILED,
    /** {@link #locate} tells all: a job at rest on its source is not being moved. */
    SEE_WHEREABOUTS,
    /** It may still be running unseen, until its deadline. */
    UNKNOWN
  }

  /** Asked about each move that has a stop, before its plan is begun. */
  Stopping stopping(MoveRequest order) throws InterruptedException;

  /** Asked before each stop and move, and after a move that failed. */
  Whereabouts locate(MoveRequest order) throws InterruptedException;

  /** Stops the job on its source. Stopping a stopped job does nothing. */
  default void stop(MoveRequest order) throws InterruptedException {
    throw new PlatformException("this platform cannot stop a job without moving it");
  }

  /** Migrates the job, or starts it if it is stopped, and returns once it runs on its target. */
  Handling move(MoveRequest order) throws InterruptedException;

  /** Asked, again and again, about a move that an earlier executor began and did not see end. */
  Aftermath aftermath(MoveRequest order) throws InterruptedException;
}
