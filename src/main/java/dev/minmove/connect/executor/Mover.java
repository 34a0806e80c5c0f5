package dev.minmove.connect.executor;

import dev.minmove.connect.executor.MoveAttempt.Phase;
import dev.minmove.connect.executor.Platform.Aftermath;
import dev.minmove.connect.executor.Platform.Handling;
import dev.minmove.connect.executor.PlatformCalls.CallResult;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Sees each move that is begun to its end, whether this executor or an earlier one began it. */
final class Mover {
  private static final Duration ASK_EVERY = Duration.ofSeconds(1);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(5);

  /** What a platform says of a move that no call is waiting for. */
  private record Finding(Aftermath aftermath, Whereabouts whereabouts) {}

  private final ExecutorSettings settings;
  private final ExecutorMemory memory;
  private final PlatformCalls calls;
  private final MoveReports reports;

  /** By attempt: why its call failed, while it is not yet known where that has left the job. */
  private final Map<String, String> failures = new HashMap<>();

  private final Map<String, Instant> nextLook = new HashMap<>();

  Mover(
      ExecutorSettings settings, ExecutorMemory memory, PlatformCalls calls, MoveReports reports) {
    this.settings = settings;
    this.memory = memory;
    this.calls = calls;
    this.reports = reports;
  }

  static String newAttemptId() {
    return MoveAttempt.ID_PREFIX + UUID.randomUUID();
  }

  void begin(MoveAttempt attempt) {
    MoveRequest order = attempt.order();
    reports.begun(attempt);
    calls.prepare(
        order.job(),
        order.deadline(),
        () -> settings.platform().move(order),
        answer -> moved(attempt, answer));
  }

  /** Asks after the open moves that have no call running. */
  void lookAfterOpenMoves() {
    Instant now = reports.now();
    for (MoveAttempt attempt : memory.attempts()) {
      String id = attempt.order().attempt();
      if (!attempt.isOpen()) {
        failures.remove(id);
        nextLook.remove(id);
      } else if (!calls.isBusy(attempt.job()) && !now.isBefore(nextLook.getOrDefault(id, now))) {
        if (attempt.phase() == Phase.HANDED_OVER && isOverdue(attempt)) {
          failures.put(id, "nobody reported its end within its timeout");
        }
        if (attempt.phase() == Phase.MOVING || isOverdue(attempt)) {
          inquire(attempt.order(), failures.containsKey(id));
        }
      }
    }
  }

  private void moved(MoveAttempt begun, CallResult<Handling> answer) {
    MoveAttempt attempt = current(begun.order());
    if (answer.value() == Handling.DONE) {
      // Even if somebody has called it failed meanwhile: the daemon must know where the job is.
      if (attempt == null || attempt.phase() != Phase.COMPLETED) {
        reports.completed(attempt == null ? begun : attempt);
      }
    } else if (attempt != null && attempt.isOpen()) {
      if (answer.value() == Handling.HANDED_OVER) {
        memory.put(attempt.in(Phase.HANDED_OVER));
      } else {
        failures.put(begun.order().attempt(), answer.failure());
      }
    }
  }

  private void inquire(MoveRequest order, boolean hasFailed) {
    Platform platform = settings.platform();
    Instant deadline = reports.now().plus(settings.lookTimeout());
    calls.prepare(
        order.job(),
        deadline,
        () -> {
          Aftermath aftermath = hasFailed ? Aftermath.FAILED : platform.aftermath(order);
          boolean plain = aftermath == Aftermath.SUCCEEDED || aftermath == Aftermath.STILL_RUNNING;
          return new Finding(
              aftermath,
              plain ? new Whereabouts.Unseen() : platform.locate(order.withDeadline(deadline)));
        },
        answer -> {
          MoveAttempt attempt = current(order);
          if (attempt != null && attempt.isOpen()) {
            judge(attempt, answer.value());
          }
        });
  }

  /** A null finding means that the platform could not be asked. */
  private void judge(MoveAttempt attempt, @Nullable Finding finding) {
    String id = attempt.order().attempt();
    String failure = failures.get(id);
    Aftermath aftermath =
        finding != null
            ? finding.aftermath()
            : failure != null ? Aftermath.FAILED : Aftermath.UNKNOWN;
    Whereabouts place = finding == null ? new Whereabouts.Unseen() : finding.whereabouts();
    boolean mayGoOn =
        aftermath == Aftermath.STILL_RUNNING
            || aftermath == Aftermath.UNKNOWN
            || place instanceof Whereabouts.InTransit;
    if (aftermath == Aftermath.SUCCEEDED || hasArrived(attempt.order(), place)) {
      reports.completed(attempt);
    } else if (mayGoOn && !isOverdue(attempt)) {
      Duration pause = aftermath == Aftermath.UNKNOWN ? LOOK_EVERY : ASK_EVERY;
      nextLook.put(id, reports.now().plus(pause));
    } else if (failure != null) {
      reports.failed(attempt, failure);
    } else {
      reports.failed(
          attempt,
          mayGoOn
              ? "an earlier executor began it, and it was not seen to end within its timeout"
              : "an earlier executor began it, and it ended without success");
    }
  }

  /** A platform may name the server on which a job lies stopped. */
  private boolean hasArrived(MoveRequest order, Whereabouts place) {
    return place.equals(new Whereabouts.OnServer(order.to()))
        && !order.to().equals(memory.stoppedOn(order.job()));
  }

  private boolean isOverdue(MoveAttempt attempt) {
    return reports.now().isAfter(attempt.order().deadline());
  }

  private @Nullable MoveAttempt current(MoveRequest order) {
    MoveAttempt attempt = memory.attempt(order.job(), order.to());
    return attempt != null && attempt.order().attempt().equals(order.attempt()) ? attempt : null;
  }
}
