package dev.minmove.connect.executor;

import dev.minmove.connect.executor.MoveAttempt.Phase;
import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Ends attempts, and tells the daemon, the executor's memory and its health of it. */
final class MoveReports {
  private final ExecutorMemory memory;
  private final ConnectionHealth health;
  private final List<Event> unsent = new ArrayList<>();
  private Instant now = Instant.EPOCH;
  private @Nullable PlanProgress newest;

  MoveReports(ExecutorMemory memory, ConnectionHealth health) {
    this.memory = memory;
    this.health = health;
  }

  /** Sets the time and the plan for the calls that follow. */
  void at(Instant time, @Nullable PlanProgress plan) {
    now = time;
    newest = plan;
  }

  Instant now() {
    return now;
  }

  void begun(MoveAttempt attempt) {
    memory.put(attempt);
    health.say("begins " + describe(attempt.order()));
  }

  void completed(MoveAttempt attempt) {
    send(end(attempt, Phase.COMPLETED));
  }

  void failed(MoveAttempt attempt, String reason) {
    health.failed(now, describe(attempt.order()) + " failed: " + reason);
    MoveAttempt ended = end(attempt, Phase.FAILED);
    if (ended.plan() == null) {
      memory.forget(ended);
    } else {
      send(ended);
    }
  }

  /** Ends an attempt on the word of somebody else, which the daemon has already. */
  void endedElsewhere(MoveAttempt attempt, Phase phase, long journalOffset) {
    if (phase == Phase.FAILED) {
      health.failed(now, describe(attempt.order()) + " was reported as failed");
    }
    MoveAttempt ended = end(attempt, phase).heard(journalOffset);
    memory.put(ended);
    if (ended.plan() == null && phase == Phase.COMPLETED) {
      send(ended);
    }
  }

  /** Reports an attempt that has ended. */
  void send(MoveAttempt attempt) {
    String id = attempt.order().attempt();
    String plan = attempt.plan();
    if (plan == null) {
      add(id + "/place", runsOn(attempt.job(), attempt.order().to()));
    } else if (attempt.phase() == Phase.COMPLETED) {
      // Always the same id: a repeat could otherwise pass for the second move of a parked job.
      add(id, new Change.MoveCompleted(plan, attempt.job()));
    } else {
      add(attempt.failureId(), new Change.MoveFailed(plan, attempt.job()));
    }
    keepsAlive(plan);
  }

  /** Frees the room that the daemon keeps for a move that was withdrawn and never begun. */
  void calledOff(String plan, String job) {
    add(Mover.newAttemptId(), new Change.MoveFailed(plan, job));
  }

  /**
   * Says that a job was not stopped after all. It makes one batch with the reports before it, so
   * that no plan is made between them.
   */
  void stillRuns(String job, String server) {
    for (int i = unsent.size() - 1; i >= 0 && !unsent.get(i).more(); i--) {
      unsent.set(i, unsent.get(i).withMore(true));
    }
    add(Mover.newAttemptId(), runsOn(job, server));
  }

  void progressed(String plan, String job) {
    add(null, new Change.MoveProgressed(plan, job));
    keepsAlive(plan);
  }

  /** Returns the events since the last call. */
  List<Event> takeEvents() {
    List<Event> events = List.copyOf(unsent);
    unsent.clear();
    return events;
  }

  private MoveAttempt end(MoveAttempt attempt, Phase phase) {
    MoveAttempt ended = attempt.in(phase);
    if (newest != null && newest.holds(attempt.job(), attempt.order().to())) {
      ended = ended.heldBy(newest.id());
    }
    memory.put(ended);
    if (phase == Phase.COMPLETED) {
      memory.forgetStop(attempt.job());
      health.say("completed " + describe(attempt.order()));
      health.succeeded(now);
    }
    return ended;
  }

  private void keepsAlive(@Nullable String plan) {
    if (newest != null && newest.id().equals(plan)) {
      newest.reported(now);
    }
  }

  private void add(@Nullable String id, Change change) {
    unsent.add(new Event(memory.fleet(), null, id, false, change));
  }

  private static Change runsOn(String job, String server) {
    return new Change.JobSet(job, server, null, null, null, null, null);
  }

  private static String describe(MoveRequest order) {
    return order.from() == null
        ? "the start of %s on %s".formatted(Text.quote(order.job()), Text.quote(order.to()))
        : "the move of %s from %s to %s"
            .formatted(
                Text.quote(order.job()),
                Text.quote(Objects.requireNonNull(order.from())),
                Text.quote(order.to()));
  }
}
