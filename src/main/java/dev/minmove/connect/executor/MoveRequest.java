package dev.minmove.connect.executor;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One move, as a platform is asked to make it.
 *
 * @param attempt unique to this attempt, and the same for an executor that takes it over
 * @param from null for a job that runs nowhere
 * @param live false if the plan has the job stopped for its move
 * @param deadline when the executor gives up, and interrupts the call
 */
public record MoveRequest(
    String attempt,
    String fleet,
    String plan,
    String job,
    @Nullable String from,
    String to,
    boolean live,
    Instant deadline) {
  MoveRequest withDeadline(Instant other) {
    return new MoveRequest(attempt, fleet, plan, job, from, to, live, other);
  }
}
