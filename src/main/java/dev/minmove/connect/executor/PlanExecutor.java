package dev.minmove.connect.executor;

import dev.minmove.connect.executor.MoveAttempt.Phase;
import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.connect.link.ConnectionRecord;
import dev.minmove.connect.link.ConnectionWriter;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Move;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one fleet's plans by the contract of docs/automation.md. It knows neither Kafka nor a
 * clock: plans, journal entries and the time are handed in, by one thread.
 */
public final class PlanExecutor {
  private static final Duration MOST_BETWEEN_SIGNS_OF_LIFE = Duration.ofMinutes(1);

  /** Each refusal brings a new plan, which may be no better. */
  private static final Duration REFUSE_EVERY = Duration.ofSeconds(10);

  private record WithdrawnMove(PlanProgress plan, Move move) {}

  private final ExecutorParts parts;
  private final ExecutorMemory memory;
  private final MoveReports reports;
  private final JournalListener listener;
  private final ConnectionWriter writer;
  private final ConnectionHealth health;
  private final List<WithdrawnMove> leftOut = new ArrayList<>();
  private final ForgottenStops forgotten;
  private @Nullable WaveRunner newest;
  private Instant lastSignOfLife = Instant.EPOCH;
  private Instant nextRefusal = Instant.MIN;

  /**
   * Creates an executor that carries on from its memory.
   *
   * @param threads run the platform's calls
   */
  public PlanExecutor(
      ExecutorSettings settings,
      ExecutorMemory memory,
      Executor threads,
      ConnectionWriter writer,
      ConnectionHealth health) {
    this.memory = memory;
    this.writer = writer;
    this.health = health;
    reports = new MoveReports(memory, health);
    parts = new ExecutorParts(settings, memory, new PlatformCalls(threads), reports);
    listener = new JournalListener(parts);
    forgotten = new ForgottenStops(parts, health);
  }

  /** Takes the fleet's next plan. Nothing is done about it before {@link #advance}. */
  public void receive(Plan plan, Instant issuedAt) {
    PlanProgress next = new PlanProgress(plan, issuedAt, memory);
    if (newest == null) {
      newest = new WaveRunner(parts, next, Map.of());
    } else {
      PlanProgress former = newest.plan();
      former.awaitedInVain().stream()
          .filter(move -> !next.holds(move.job(), move.to()))
          .forEach(move -> leftOut.add(new WithdrawnMove(former, move)));
      newest = newest.succeededBy(next);
    }
    if (parts.calls.isIdle() && memory.attempts().stream().noneMatch(MoveAttempt::isOpen)) {
      lastSignOfLife = issuedAt;
    }
  }

  /** Takes an entry of the fleet's journal. After a new plan, hand it those since that again. */
  public void hear(JournalEntry entry, long offset, Instant now) {
    reports.at(now, plan());
    listener.hear(entry, offset, plan());
  }

  /** Returns the offset after which the journal has news for it, or nothing if it is at rest. */
  public OptionalLong listensAfter(Instant now) {
    PlanProgress plan = plan();
    LongStream ofPlan =
        plan != null && (plan.goesOn(now) || !memory.stops().isEmpty())
            ? LongStream.of(plan.journalOffset())
            : LongStream.empty();
    LongStream ofMoves =
        memory.attempts().stream()
            .filter(attempt -> attempt.heardAt() == MoveAttempt.UNHEARD)
            .mapToLong(MoveAttempt::since);
    return LongStream.concat(ofPlan, ofMoves).min();
  }

  /** Returns whether a call has ended, so that there is no reason to wait. */
  public boolean hasAnswers() {
    return parts.calls.hasAnswers();
  }

  /**
   * Does what is due. The caller must have handed over the plans and the journal to their ends.
   * Nothing is asked of the platform before the writer has stored the intent.
   */
  public void advance(Instant now) {
    reports.at(now, plan());
    if (newest != null) {
      adoptEarlierMoves(newest.plan());
    }
    parts.calls.collect(now);
    parts.mover.lookAfterOpenMoves();
    callOffWhatIsLeftOut(now);
    if (newest != null) {
      run(newest, now);
      forgotten.restart(newest.plan());
      showSignsOfLife(newest, now);
      newest.plan().remember();
    }
    List<ConnectionRecord> records = new ArrayList<>(memory.takeChanges());
    records.addAll(health.dueRecords(now));
    writer.write(reports.takeEvents(), records);
    parts.calls.launch();
  }

  private @Nullable PlanProgress plan() {
    return newest == null ? null : newest.plan();
  }

  private void run(WaveRunner runner, Instant now) {
    if (!runner.plan().goesOn(now)) {
      return;
    }
    if (!runner.isImpossible()) {
      runner.advance();
    } else if (!now.isBefore(nextRefusal)) {
      nextRefusal = now.plus(REFUSE_EVERY);
      runner.refuse();
    }
  }

  /** Lets the moves that a successor repeats run on, and forgets those that it knows have ended. */
  private void adoptEarlierMoves(PlanProgress plan) {
    for (MoveAttempt attempt : memory.attempts()) {
      if (plan.knowsEndOf(attempt)) {
        if (!parts.calls.isBusy(attempt.job())) {
          memory.forget(attempt);
        }
      } else if (plan.holds(attempt.job(), attempt.order().to())
          && !plan.id().equals(attempt.plan())) {
        MoveAttempt adopted = attempt.heldBy(plan.id());
        // Until the daemon has the repeat of a failure, it may yet free the room of a second try.
        memory.put(attempt.phase() == Phase.FAILED ? adopted.in(Phase.FAILED) : adopted);
        // The daemon counts a completion for any later plan with that move, but not a failure.
        boolean counted =
            attempt.phase() == Phase.COMPLETED
                && attempt.plan() != null
                && attempt.heardAt() != MoveAttempt.UNHEARD;
        if (!attempt.isOpen() && !counted) {
          reports.send(adopted);
        }
      }
    }
  }

  private void callOffWhatIsLeftOut(Instant now) {
    for (WithdrawnMove left : leftOut) {
      if (left.plan().isAlive(now) && left.plan().attempt(left.move()) == null) {
        reports.calledOff(left.plan().id(), left.move().job());
      }
    }
    leftOut.clear();
  }

  /** Keeps the plan, and the room of withdrawn moves, from expiring while work goes on. */
  private void showSignsOfLife(WaveRunner runner, Instant now) {
    Duration every =
        Collections.min(List.of(runner.plan().timeout().dividedBy(3), MOST_BETWEEN_SIGNS_OF_LIFE));
    if (now.isBefore(lastSignOfLife.plus(every))) {
      return;
    }
    lastSignOfLife = now;
    for (MoveAttempt attempt : memory.attempts()) {
      if (attempt.isOpen() && attempt.plan() != null) {
        reports.progressed(attempt.plan(), attempt.job());
      }
    }
    if (runner.plan().goesOn(now)) {
      runner.jobsInPreparation().forEach(job -> reports.progressed(runner.plan().id(), job));
    }
  }
}
