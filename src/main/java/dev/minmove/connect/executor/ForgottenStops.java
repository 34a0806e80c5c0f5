package dev.minmove.connect.executor;

import dev.minmove.connect.executor.PlatformCalls.CallResult;
import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.format.Text;
import dev.minmove.solver.Move;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Starts a stopped job again where it was, if the newest plan was made without knowing of it. */
final class ForgottenStops {
  private static final Duration TRY_EVERY = Duration.ofMinutes(1);

  /** The job may have been deleted for good. */
  private static final int MOST_TRIES = 10;

  private record Tries(int count, Instant next) {}

  private final ExecutorParts parts;
  private final ConnectionHealth health;
  private final Map<String, Tries> tries = new HashMap<>();
  private final Map<String, CallResult<Whereabouts>> seen = new HashMap<>();

  ForgottenStops(ExecutorParts parts, ConnectionHealth health) {
    this.parts = parts;
    this.health = health;
  }

  void restart(PlanProgress newest) {
    Map<String, String> forgotten = parts.memory.stops();
    forgotten.keySet().removeIf(newest::names);
    tries.keySet().retainAll(forgotten.keySet());
    seen.keySet().retainAll(forgotten.keySet());
    forgotten.forEach(
        (job, server) -> {
          if (!parts.calls.isBusy(job) && parts.memory.openAttempt(job) == null) {
            Move start = new Move(job, null, server, 1, null);
            CallResult<Whereabouts> answer = seen.remove(job);
            if (answer == null) {
              look(newest, start);
            } else {
              act(newest, start, answer);
            }
          }
        });
  }

  private void look(PlanProgress newest, Move start) {
    String job = start.job();
    Instant now = parts.reports.now();
    Tries before = tries.getOrDefault(job, new Tries(0, now));
    if (now.isBefore(before.next())) {
      return;
    }
    if (before.count() == MOST_TRIES) {
      health.failed(now, Text.quote(job) + " was stopped and does not start; start it by hand");
      parts.memory.forgetStop(job);
      return;
    }
    tries.put(job, new Tries(before.count() + 1, now.plus(TRY_EVERY)));
    MoveRequest order = parts.order(newest, start, parts.settings.lookTimeout());
    parts.calls.prepare(
        job,
        order.deadline(),
        () -> parts.settings.platform().locate(order),
        answer -> seen.put(job, answer));
  }

  private void act(PlanProgress newest, Move start, CallResult<Whereabouts> answer) {
    Whereabouts place = answer.value();
    if (place == null) {
      health.failed(
          parts.reports.now(),
          Text.quote(start.job()) + " is stopped and could not be located: " + answer.failure());
    } else if (place instanceof Whereabouts.OnServer on && !on.server().equals(start.to())) {
      parts.memory.forgetStop(start.job());
    } else if (!(place instanceof Whereabouts.InTransit)) {
      parts.mover.begin(parts.attempt(newest, start));
    }
  }
}
