package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import org.jspecify.annotations.Nullable;

/** What a job's {@code migration} means for one move. */
public enum WayOfMoving {
  EITHER,
  LIVE_ONLY,
  STOP_ONLY,
  /** It has no place, or is on a DOWN server, so that its move disturbs nothing. */
  NOT_RUNNING;

  /** Returns how a job may leave a server, which is null if it has none. */
  public static WayOfMoving of(Job job, @Nullable Server from) {
    if (from == null || from.state() == ServerState.DOWN) {
      return NOT_RUNNING;
    }
    Migration migration = job.migration();
    return migration == null ? EITHER : migration == Migration.LIVE ? LIVE_ONLY : STOP_ONLY;
  }

  /** Returns whether a job has a say in how it moves. */
  public static boolean isChosen(Job job) {
    return job.migration() != null;
  }
}
