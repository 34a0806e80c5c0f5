package dev.minmove.connect.executor;

import dev.minmove.connect.executor.MoveAttempt.Phase;
import dev.minmove.connect.executor.Platform.Stopping;
import dev.minmove.connect.executor.PlatformCalls.CallResult;
import dev.minmove.format.Text;
import dev.minmove.solver.Move;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Begins the stops and moves of one plan, wave by wave. It looks at all that is to begin together
 * before it begins any of it, so a group that must move as one is not torn by what a look can show.
 */
final class WaveRunner {
  /** No job has this id, so a call about the whole plan keeps none busy. */
  private static final String WHOLE_PLAN = "";

  private final ExecutorParts parts;
  private final PlanProgress plan;

  /** From job to server: an earlier plan was to stop it there, and that was never done. */
  private final Map<String, String> neverStopped;

  private final Set<Move> stopsMade = new HashSet<>();
  private final Set<Move> stopping = new HashSet<>();
  private final List<Move> lookingAt = new ArrayList<>();
  private final Map<Move, CallResult<Whereabouts>> seen = new HashMap<>();
  private @Nullable StopSupport support;

  WaveRunner(ExecutorParts parts, PlanProgress plan, Map<String, String> neverStopped) {
    this.parts = parts;
    this.plan = plan;
    this.neverStopped = neverStopped;
  }

  PlanProgress plan() {
    return plan;
  }

  /** Returns the runner of the next plan. */
  WaveRunner succeededBy(PlanProgress next) {
    Map<String, String> running = new HashMap<>(neverStopped);
    running.putAll(unmadeStops());
    running.keySet().removeIf(job -> !next.names(job) || parts.memory.stoppedOn(job) != null);
    return new WaveRunner(parts, next, running);
  }

  /** Returns the jobs that are being looked at or stopped. */
  List<String> jobsInPreparation() {
    List<Move> moves = new ArrayList<>(lookingAt);
    moves.addAll(stopping);
    return moves.stream().map(Move::job).toList();
  }

  /** Returns whether the plan has a stop that cannot be made, and must not be begun. */
  boolean isImpossible() {
    return support != null && !support.impossible().isEmpty();
  }

  /** Fails the moves that make the plan impossible, so that the daemon looks for another. */
  void refuse() {
    Map<String, String> running = unmadeStops();
    Objects.requireNonNull(support)
        .impossible()
        .forEach(
            (move, reason) ->
                fail(
                    move,
                    "plan %s was not begun, as it has the job stopped and %s; the policy allowStops: false asks for plans without stops"
                        .formatted(plan.id(), reason)));
    running.forEach(parts.reports::stillRuns);
  }

  /** Begins whatever can begin now. The plan must be one that goes on. */
  void advance() {
    if (support == null) {
      askAboutStops();
    }
    if (support == null || isImpossible() || seen.size() < lookingAt.size()) {
      return;
    }
    if (lookingAt.isEmpty()) {
      lookAt(due(support));
    } else {
      actOnWhatWasSeen(support);
    }
  }

  private void askAboutStops() {
    List<Move> left = plan.moves().stream().filter(move -> plan.attempt(move) == null).toList();
    Map<Move, MoveRequest> orders = new LinkedHashMap<>();
    left.stream()
        .filter(move -> move.stopWave() != null && move.from() != null)
        .forEach(move -> orders.put(move, parts.order(plan, move, parts.settings.lookTimeout())));
    if (orders.isEmpty()) {
      support = new StopSupport(left, Map.of());
    } else if (!parts.calls.isBusy(WHOLE_PLAN)) {
      parts.calls.prepare(
          WHOLE_PLAN,
          lookDeadline(),
          () -> {
            Map<Move, Stopping> ways = new HashMap<>();
            for (Map.Entry<Move, MoveRequest> order : orders.entrySet()) {
              ways.put(order.getKey(), parts.settings.platform().stopping(order.getValue()));
            }
            return new StopSupport(left, ways);
          },
          answer -> {
            support = answer.value();
            if (support == null) {
              fail(orders.keySet().iterator().next(), answer.failure());
            }
          });
    }
  }

  /** Returns the stops that the reached wave still needs or, once they are made, its moves. */
  private List<Move> due(StopSupport support) {
    int wave = plan.reachedWave();
    List<Move> next =
        plan.moves().stream()
            .filter(move -> awaitsStop(support, move))
            .filter(move -> Objects.requireNonNull(move.stopWave()) <= wave)
            .toList();
    if (next.isEmpty()) {
      next =
          support.withRoom(
              plan.moves().stream()
                  .filter(move -> move.wave() == wave && !plan.isIn(Phase.COMPLETED, move))
                  .toList());
    }
    long running = stopping.size() + parts.memory.attempts().stream().filter(this::counts).count();
    return next.stream()
        .filter(move -> plan.attempt(move) == null)
        .filter(move -> !parts.calls.isBusy(move.job()) || isOnItsWayElsewhere(move))
        .limit(Math.max(0, parts.settings.maxParallel() - running))
        .toList();
  }

  /**
   * A withdrawn move may hang until its timeout, and must not hold up the plan that replaces it.
   */
  private boolean counts(MoveAttempt attempt) {
    return attempt.isOpen() && plan.holds(attempt.job(), attempt.order().to());
  }

  private boolean awaitsStop(StopSupport support, Move move) {
    return support.stopsSeparately(move) && !stopsMade.contains(move) && plan.attempt(move) == null;
  }

  private boolean isOnItsWayElsewhere(Move move) {
    return parts.memory.openAttempt(move.job()) != null;
  }

  private void lookAt(List<Move> moves) {
    for (Move move : moves) {
      lookingAt.add(move);
      Consumer<CallResult<Whereabouts>> note = answer -> seen.put(move, answer);
      if (isOnItsWayElsewhere(move)) {
        note.accept(new CallResult<>(new Whereabouts.InTransit(), ""));
      } else {
        MoveRequest order = parts.order(plan, move, parts.settings.lookTimeout());
        parts.calls.prepare(
            move.job(), order.deadline(), () -> parts.settings.platform().locate(order), note);
      }
    }
  }

  private void actOnWhatWasSeen(StopSupport support) {
    List<Move> ready = new ArrayList<>();
    for (Move move : lookingAt) {
      CallResult<Whereabouts> answer = Objects.requireNonNull(seen.get(move));
      if (plan.attempt(move) != null) {
        continue;
      }
      if (answer.value() == null) {
        fail(move, "the job could not be located: " + answer.failure());
      } else if (answer.value() instanceof Whereabouts.Nowhere && awaitsStop(support, move)) {
        stopsMade.add(move);
      } else if (isReady(move, answer.value())) {
        ready.add(move);
      }
    }
    lookingAt.clear();
    seen.clear();
    if (plan.goesOn(parts.reports.now())) {
      for (Move move : ready) {
        if (awaitsStop(support, move)) {
          stop(move);
        } else {
          parts.mover.begin(parts.attempt(plan, move));
        }
      }
    }
  }

  /** Returns whether the job is where the move starts. If it is not, that is reported. */
  private boolean isReady(Move move, Whereabouts found) {
    Whereabouts place = found instanceof Whereabouts.Unseen ? recalled(move) : found;
    if (place instanceof Whereabouts.InTransit) {
      fail(move, "the job is still on its way elsewhere");
      return false;
    }
    if (!(place instanceof Whereabouts.OnServer on)
        || on.server().equals(move.from())
        || on.server().equals(parts.memory.stoppedOn(move.job()))) {
      return true;
    }
    if (on.server().equals(move.to())) {
      parts.reports.completed(parts.attempt(plan, move));
    } else {
      fail(move, "the job is on " + Text.quote(on.server()) + ", which its feed has not said");
    }
    return false;
  }

  /** Returns what this executor knows of a job's place and the plan could not. */
  private Whereabouts recalled(Move move) {
    for (MoveAttempt attempt : parts.memory.attemptsOf(move.job())) {
      if (attempt.phase() == Phase.COMPLETED
          && !plan.knowsEndOf(attempt)
          && !plan.holds(move.job(), attempt.order().to())) {
        return new Whereabouts.OnServer(attempt.order().to());
      }
    }
    return move.from() == null && move.to().equals(neverStopped.get(move.job()))
        ? new Whereabouts.OnServer(move.to())
        : new Whereabouts.Unseen();
  }

  private void stop(Move move) {
    MoveRequest order = parts.order(plan, move, parts.settings.timeout());
    parts.memory.noteStop(move.job(), Objects.requireNonNull(move.from()));
    stopping.add(move);
    parts.calls.prepare(
        move.job(),
        order.deadline(),
        () -> {
          parts.settings.platform().stop(order);
          return true;
        },
        answer -> {
          stopping.remove(move);
          if (answer.value() != null) {
            stopsMade.add(move);
          } else {
            fail(move, "the job could not be stopped: " + answer.failure());
          }
        });
  }

  private void fail(Move move, String reason) {
    if (plan.attempt(move) == null) {
      parts.reports.failed(parts.attempt(plan, move), reason);
    }
  }

  /** Returns, from job to server, the plan's stops that nothing has been done about. */
  private Map<String, String> unmadeStops() {
    Map<String, String> unmade = new LinkedHashMap<>();
    for (Move move : plan.moves()) {
      if (move.stopWave() != null
          && move.from() != null
          && move.equals(plan.movesOf(move.job()).get(0))
          && parts.memory.stoppedOn(move.job()) == null
          && (plan.attempt(move) == null || plan.isIn(Phase.FAILED, move))) {
        unmade.put(move.job(), move.from());
      }
    }
    return unmade;
  }

  private Instant lookDeadline() {
    return parts.reports.now().plus(parts.settings.lookTimeout());
  }
}
