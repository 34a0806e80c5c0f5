package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.solver.Move;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/** The moves as the rest of the fleet sees them: what they commit it to, and what upsets them. */
public final class MoveCommitments {
  /** Room that a withdrawn move may still come to take. */
  public record Hold(JobEntry job, String server) {}

  /** A move that automation gave up on. */
  public record FailedMove(JobEntry job, String server, long time) {}

  private final TrackedMoves steps;
  private final Plans plans;
  private final MoveTransitions transitions;

  MoveCommitments(TrackedMoves steps, Plans plans, MoveTransitions transitions) {
    this.steps = steps;
    this.plans = plans;
    this.transitions = transitions;
  }

  /** Returns the unreported moves of the active plan, as a successor would repeat them. */
  public List<Move> open() {
    int shift = steps.shift();
    return steps.open.toList().stream().map(step -> step.toMove(shift)).toList();
  }

  public int openCount() {
    return steps.open.size();
  }

  /** Returns how many of the waves of {@link #open} are known to have ended. */
  public int wavesEnded() {
    return openCount() == 0 ? 0 : Math.max(0, plans.reportedWave - steps.shift() - 1);
  }

  public List<Hold> holds() {
    return steps.holding.toList().stream().map(step -> new Hold(step.job, step.to)).toList();
  }

  public boolean hasHolds() {
    return steps.holding.size() > 0;
  }

  /** Returns the failures that are remembered, oldest first. */
  public List<FailedMove> failures() {
    return steps.ended.toList().stream()
        .filter(step -> step.state == MoveState.FAILED)
        .map(step -> new FailedMove(step.job, step.to, step.endedAt))
        .toList();
  }

  /** Returns whether an open move takes the job somewhere. */
  public boolean isMoving(JobEntry job) {
    for (TrackedMove step : steps.of(job)) {
      if (step.state.isOpen()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns whether a withdrawn move of the job may be under way, so that it must not be moved
   * again. A job that may be stopped is not left waiting for that.
   */
  public boolean isFrozen(JobEntry job) {
    for (TrackedMove step : steps.of(job)) {
      if (step.state == MoveState.HOLDING && Objects.equals(step.from, job.serverId())) {
        return !job.isStopped();
      }
    }
    return false;
  }

  /** Notes that a server, or what is on it, has changed. */
  public void changed(ServerEntry server) {
    steps.suspect(server.id());
  }

  /** Notes that a server's state may have changed, on which the way to leave it depends. */
  public void described(ServerEntry server) {
    steps.departuresFrom(server.id()).forEach(step -> steps.suspect(step.to));
  }

  /** Notes that a group, or where its members are, has changed. */
  public void changed(GroupEntry group) {
    steps.suspectGroup(group.id());
  }

  /** Returns whether a stop of the job is known to have been reached, and not only feared. */
  public boolean hasBegunStop(JobEntry job) {
    return steps.of(job).stream()
        .anyMatch(step -> step.stopBegun || (step.begun && step.stopWave != TrackedMove.LIVE));
  }

  /** Notes that a job's load or rules have changed. */
  public void changed(JobEntry job) {
    for (TrackedMove step : steps.of(job)) {
      steps.suspect(step.to);
    }
  }

  /**
   * Returns whether a plan is to start a stopped job, which a list of running jobs leaves out.
   * After two failures it is more likely gone.
   */
  public boolean awaitsStart(JobEntry job) {
    return job.isStopped()
        && isMoving(job)
        && steps.of(job).stream().filter(step -> step.state == MoveState.FAILED).count() < 2;
  }

  public void remove(JobEntry job) {
    transitions.removeJob(job);
  }

  /** Removes a server, but leaves on it the jobs that were seen there after it was gone. */
  public void remove(ServerEntry server, Predicate<JobEntry> seenSince) {
    transitions.removeServer(server, seenSince);
  }

  /** Returns whether a move or a plan has freed room or a job since the last call. */
  public boolean takeFreed() {
    boolean freed = transitions.freed;
    transitions.freed = false;
    return freed;
  }
}
