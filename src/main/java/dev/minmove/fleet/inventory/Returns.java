package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord.MoveHistory;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Notices when something else puts a moved job back, and keeps the fleet out of a fight over it.
 */
public final class Returns {
  private static final long FIRST_REST_MILLIS = Duration.ofHours(1).toMillis();
  private static final int MAX_DOUBLINGS = 8;

  /** A job that goes back later than this was not put back, and a fight this long past is over. */
  private static final long MEMORY_MILLIS = Duration.ofDays(7).toMillis();

  private final FleetContext context;
  private final JobWarnings warnings;

  Returns(FleetContext context, JobWarnings warnings) {
    this.context = context;
    this.warnings = warnings;
  }

  /** Starts a job's cooldown, and notes the server that it has left, if that is to be watched. */
  public void moved(JobEntry job, @Nullable String from) {
    job.movedAt = context.now();
    if (!context.isEngineOne() && from != null) {
      MoveHistory old = job.moved;
      boolean over = old == null || old.restsUntil() + MEMORY_MILLIS <= context.now();
      job.moved =
          old == null || over
              ? new MoveHistory(from, 0, FleetClock.NONE)
              : new MoveHistory(from, old.returns(), old.restsUntil());
    }
    context.changes().mark(Kind.JOB, job.slot);
  }

  /** Notes that a job was seen on a server to which no plan sent it. */
  public void seenOn(JobEntry job, String server) {
    MoveHistory old = job.moved;
    if (old != null
        && server.equals(old.cameFrom())
        && job.movedAfter(context.now() - MEMORY_MILLIS)) {
      long rest = FIRST_REST_MILLIS << Math.min(MAX_DOUBLINGS, old.returns());
      job.moved = new MoveHistory(null, old.returns() + 1, context.now() + rest);
      warnings.set(job, JobWarning.RETURNED, true);
      context.changes().mark(Kind.JOB, job.slot);
    }
  }

  /**
   * Returns the timer time until which a job that was put back rests, or {@link FleetClock#NONE}.
   */
  public long restsUntil(JobEntry job) {
    return job.moved == null ? FleetClock.NONE : job.moved.restsUntil();
  }
}
