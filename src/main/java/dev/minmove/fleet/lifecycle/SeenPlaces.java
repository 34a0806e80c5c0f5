package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.Observations;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.MoveState;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes the word of a {@code JobSet} for where a job runs, and settles what that means for its
 * moves.
 */
public final class SeenPlaces {
  private final FleetContext context;
  private final Inventory inventory;
  private final TrackedMoves steps;
  private final MoveTransitions transitions;

  SeenPlaces(
      FleetContext context, Inventory inventory, TrackedMoves steps, MoveTransitions transitions) {
    this.context = context;
    this.inventory = inventory;
    this.steps = steps;
    this.transitions = transitions;
  }

  /**
   * Takes the newest observation of a job's place, and returns whether it was news.
   *
   * @param server null if the job was seen on one that has since been removed
   */
  public boolean take(JobEntry job, @Nullable String server, long observedAt) {
    for (TrackedMove step : steps.of(job)) {
      // Seen elsewhere both before and after its report came: it was moved, and moved again.
      if (step.doubtedAt != FleetClock.NONE
          && observedAt > step.doubtedAt
          && !step.to.equals(server)) {
        transitions.complete(step, step.doubtedAt);
      }
    }
    if (Objects.equals(server, job.serverId())) {
      return job.isStopped() && !context.isEngineOne() && seenRunning(job, observedAt);
    }
    if (server == null) {
      transitions.withdrawAll(job, "the server of job " + job.id() + " was removed");
      steps.place(job, null, false);
    } else {
      relocate(job, inventory.mention(server), observedAt);
    }
    return true;
  }

  private void relocate(JobEntry job, ServerEntry server, long observedAt) {
    if (completesMoveTo(job, server.id(), observedAt)) {
      return;
    }
    transitions.withdrawAll(job, "job " + job.id() + " is now on " + server.id());
    if (context.isEngineOne()) {
      steps.of(job).forEach(step -> steps.change(step, old -> old.overruledAt = observedAt));
    }
    steps.place(job, server, false);
    inventory.returns().seenOn(job, server.id());
  }

  private boolean completesMoveTo(JobEntry job, String server, long observedAt) {
    List<TrackedMove> own = steps.of(job);
    for (int i = own.size() - 1; i >= 0; i--) {
      TrackedMove step = own.get(i);
      if (step.state != MoveState.PROPOSED && step.to.equals(server)) {
        transitions.complete(step, observedAt);
        return true;
      }
    }
    return false;
  }

  /** A job that only counts as stopped runs, unless a move may yet stop it or may have since. */
  private boolean seenRunning(JobEntry job, long observedAt) {
    List<TrackedMove> own = steps.of(job);
    if (observedAt < inventory.observations().timeOf(job, Observations.STOPPED)
        || own.stream()
            .anyMatch(
                step ->
                    step.stopWave != TrackedMove.LIVE
                        && (step.state.isOpen() || step.state == MoveState.HOLDING))) {
      return false;
    }
    for (TrackedMove step : own) {
      if (step.state.isOpen() && step.to.equals(job.serverId())) {
        transitions.complete(step, observedAt);
        return true;
      }
    }
    transitions.withdrawAll(job, "job " + job.id() + " turned out to be running");
    steps.place(job, job.server(), false);
    return true;
  }
}
