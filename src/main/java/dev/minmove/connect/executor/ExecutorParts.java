package dev.minmove.connect.executor;

import dev.minmove.connect.executor.MoveAttempt.Phase;
import dev.minmove.solver.Move;
import java.time.Duration;

/** What the plans of one executor share. */
final class ExecutorParts {
  final ExecutorSettings settings;
  final ExecutorMemory memory;
  final PlatformCalls calls;
  final MoveReports reports;
  final Mover mover;

  /** The offset of the latest journal entry that has been heard. */
  long heardThrough = -1;

  ExecutorParts(
      ExecutorSettings settings, ExecutorMemory memory, PlatformCalls calls, MoveReports reports) {
    this.settings = settings;
    this.memory = memory;
    this.calls = calls;
    this.reports = reports;
    mover = new Mover(settings, memory, calls, reports);
  }

  /** Returns an order whose time starts now. */
  MoveRequest order(PlanProgress plan, Move move, Duration timeout) {
    return new MoveRequest(
        Mover.newAttemptId(),
        memory.fleet(),
        plan.id(),
        move.job(),
        move.from(),
        move.to(),
        move.stopWave() == null && memory.stoppedOn(move.job()) == null,
        reports.now().plus(timeout));
  }

  /** Returns an attempt that starts now, and is not yet remembered. */
  MoveAttempt attempt(PlanProgress plan, Move move) {
    return new MoveAttempt(
        order(plan, move, settings.timeout()),
        Phase.MOVING,
        plan.holds(move.job(), move.to()) ? plan.id() : null,
        Math.max(heardThrough, plan.journalOffset()),
        MoveAttempt.UNHEARD);
  }
}
