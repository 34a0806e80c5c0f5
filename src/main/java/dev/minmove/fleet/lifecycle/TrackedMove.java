package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.fleet.state.StateRecord.StoredMove;
import dev.minmove.solver.Move;
import org.jspecify.annotations.Nullable;

/**
 * One move through its whole life, which may span several plans. Its waves are counted from the
 * first of those plans. Fields change only through {@link TrackedMoves#change}.
 */
final class TrackedMove {
  static final int LIVE = 0;

  final int slot;
  final long sequence;
  final JobEntry job;
  final String to;
  @Nullable String from;
  int wave;
  int stopWave = LIVE;
  MoveState state = MoveState.PROPOSED;

  /** Whether its wave was ever reached. */
  boolean begun;

  /** Whether the wave of its stop was, which may come earlier. The first engine did not note it. */
  boolean stopBegun;

  /** A report may name any plan from the first to the last that held the move. */
  long firstPlan;

  long lastPlan;

  /** The last plan that also held an earlier hop of the job, whose reports look the same. */
  long sharedPlan;

  /** Its index in the moves of the last plan. */
  int position;

  /** When it times out whatever becomes of the active plan. */
  long deadline = FleetClock.NEVER;

  long endedAt = FleetClock.NONE;

  /** Set by the first engine only: when a {@code JobSet} saw the job elsewhere. */
  long overruledAt = FleetClock.NONE;

  /** The newest observation that it was planned on. No true report of it is older. */
  long plannedAt = FleetClock.NONE;

  /** When a report of its completion arrived that a newer {@code JobSet} contradicted. */
  long doubtedAt = FleetClock.NONE;

  TrackedMove(int slot, long sequence, JobEntry job, String to) {
    this.slot = slot;
    this.sequence = sequence;
    this.job = job;
    this.to = to;
  }

  /** Takes the source and waves of a move in a plan whose first wave follows {@code shift}. */
  void schedule(Move move, int shift) {
    from = move.from();
    wave = move.wave() + shift;
    stopWave = move.stopWave() == null ? LIVE : move.stopWave() + shift;
  }

  Move toMove(int shift) {
    Integer stop = stopWave == LIVE ? null : Math.max(1, stopWave - shift);
    return new Move(job.id(), from, to, wave - shift, stop);
  }

  StoredMove save() {
    return new StoredMove(
        slot,
        sequence,
        job.slot(),
        from,
        to,
        wave,
        stopWave,
        state,
        begun,
        firstPlan,
        lastPlan,
        sharedPlan,
        position,
        deadline,
        endedAt,
        overruledAt,
        plannedAt,
        doubtedAt,
        stopBegun);
  }

  static TrackedMove restore(StoredMove stored, JobEntry job) {
    TrackedMove step = new TrackedMove(stored.slot(), stored.sequence(), job, stored.to());
    step.from = stored.from();
    step.wave = stored.wave();
    step.stopWave = stored.stopWave();
    step.state = stored.state();
    step.begun = stored.begun();
    step.stopBegun = stored.stopBegun();
    step.firstPlan = stored.firstPlan();
    step.lastPlan = stored.lastPlan();
    step.sharedPlan = stored.sharedPlan();
    step.position = stored.position();
    step.deadline = stored.deadline();
    step.endedAt = stored.endedAt();
    step.overruledAt = stored.overruledAt();
    step.plannedAt = stored.plannedAt();
    step.doubtedAt = stored.doubtedAt();
    return step;
  }
}
