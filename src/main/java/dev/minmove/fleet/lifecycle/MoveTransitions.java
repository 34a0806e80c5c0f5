package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.Observations;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.solver.ServerState;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Every way in which a step changes its state. */
final class MoveTransitions {
  private static final long MEMORY_MILLIS = Duration.ofDays(1).toMillis();
  private static final int MAX_ENDED = 100_000;
  private static final int MAX_ENDED_PER_JOB = 16;

  private final FleetContext context;
  private final Inventory inventory;
  private final TrackedMoves steps;
  private final Plans plans;

  /** Whether room or a job has come free for a search to use. */
  boolean freed;

  MoveTransitions(FleetContext context, Inventory inventory, TrackedMoves steps, Plans plans) {
    this.context = context;
    this.inventory = inventory;
    this.steps = steps;
    this.plans = plans;
  }

  /** Begins the first wave that is still open from the latest reported one on. */
  void advance() {
    beginThrough(steps.open.keyFrom(plans.reportedWave, plans.reportedWave));
  }

  private void beginThrough(long wave) {
    for (TrackedMove step; (step = steps.waiting.firstUpTo(wave)) != null; ) {
      steps.change(
          step,
          begun -> {
            begun.state = MoveState.UNDER_WAY;
            begun.begun = true;
          });
    }
    for (TrackedMove step; (step = steps.stops.firstUpTo(wave)) != null; ) {
      if (!step.stopBegun && !context.isEngineOne()) {
        steps.change(step, reached -> reached.stopBegun = true);
      }
      steps.stops.remove(step);
      steps.place(step.job, step.job.server(), true);
    }
  }

  /**
   * Puts a job on a step's target as of a time, and settles what that means for its other steps.
   */
  void complete(TrackedMove done, long observedAt) {
    JobEntry job = done.job;
    // A parked job came from where its first hop began.
    String left = done.sharedPlan > 0 || done.to.equals(job.serverId()) ? null : job.serverId();
    boolean progress = false;
    TrackedMove last = done;
    // A late report may be for the very move that a later plan makes again.
    TrackedMove next = firstPlannedAfter(done);
    boolean stopped = mayBeStoppedSince(done);
    if (next != null && !stopped && next.state.isOpen() && next.to.equals(done.to)) {
      last = next;
    }
    for (TrackedMove step : steps.of(job)) {
      if (step.sequence <= last.sequence) {
        if (step.state.isOpen()) {
          plans.reported(step, true);
          progress = true;
        }
        freed |= step.state == MoveState.HOLDING;
        steps.forget(step);
      }
    }
    // A move that nobody expected any more leaves room that no search has seen.
    freed |= !progress;
    steps.place(job, inventory.server(done.to), stopped);
    inventory.returns().moved(job, left);
    inventory.observations().note(job, Observations.MOVED, observedAt);
    next = firstPlannedAfter(last);
    if (next != null && !followsOn(next, done.to, stopped)) {
      withdraw(next, "job " + job.id() + " turned out to be on " + done.to);
    }
    if (progress) {
      advance();
    }
  }

  /** A late report is no news of a stop that a later plan, since given up, may have made. */
  private boolean mayBeStoppedSince(TrackedMove done) {
    return steps.of(done.job).stream()
        .filter(step -> step.sequence > done.sequence && !step.state.isPlanned())
        .anyMatch(step -> step.stopWave != TrackedMove.LIVE && done.to.equals(step.from));
  }

  private static boolean followsOn(TrackedMove next, String place, boolean stopped) {
    return stopped
        ? next.from == null && next.to.equals(place)
        : place.equals(next.from) && next.stopWave == TrackedMove.LIVE;
  }

  private @Nullable TrackedMove firstPlannedAfter(TrackedMove earlier) {
    return steps.of(earlier.job).stream()
        .filter(step -> step.sequence > earlier.sequence && step.state.isPlanned())
        .findFirst()
        .orElse(null);
  }

  /** Ends an open step as failed. Automation begins no further wave of its plan. */
  void fail(TrackedMove step) {
    String why = "the move of job " + step.job.id() + " to " + step.to + " failed";
    plans.reported(step, false);
    beginThrough(step.wave);
    plans.revise(why);
    TrackedMove next = firstPlannedAfter(step);
    end(step, MoveState.FAILED);
    if (next != null) {
      withdraw(next, why);
    }
  }

  /** Takes a planned step out of its plan, with the job's later hops. */
  void withdraw(TrackedMove first, String why) {
    for (TrackedMove step : steps.of(first.job)) {
      if (step.sequence >= first.sequence && step.state.isPlanned()) {
        withdrawOne(step, why);
      }
    }
  }

  private void withdrawOne(TrackedMove step, String why) {
    if (step.state == MoveState.PROPOSED) {
      plans.spoilProposal(why);
      steps.forget(step);
      return;
    }
    plans.revise(why);
    if (step.stopWave != TrackedMove.LIVE) {
      // Reports can be late or lost, so automation may have reached any wave.
      steps.place(step.job, step.job.server(), true);
    }
    if (step.state == MoveState.UNDER_WAY && isUp(step.to)) {
      steps.change(
          step,
          held -> {
            held.state = MoveState.HOLDING;
            held.deadline = Math.min(held.deadline, plans.deadline);
          });
    } else {
      end(step, MoveState.LAPSED);
    }
  }

  /** No move can end on a server that is down or gone, so none is waited for. */
  boolean isUp(String server) {
    ServerEntry entry = inventory.server(server);
    return entry != null && entry.server().state() != ServerState.DOWN;
  }

  /** Gives up on a published step: it holds nothing, and only a late report can still count. */
  void release(TrackedMove step, String why) {
    if (step.state.isPlanned()) {
      withdraw(step, why);
    }
    if (step.state == MoveState.HOLDING) {
      end(step, MoveState.LAPSED);
    }
  }

  private void end(TrackedMove step, MoveState state) {
    freed = true;
    if (step.stopWave != TrackedMove.LIVE) {
      inventory.observations().note(step.job, Observations.STOPPED, context.clock().wallMillis());
    }
    steps.change(
        step,
        ended -> {
          ended.state = state;
          ended.deadline = FleetClock.NEVER;
          ended.endedAt = context.now();
        });
  }

  void withdrawAll(JobEntry job, String why) {
    steps.of(job).stream()
        .filter(step -> step.state.isPlanned())
        .findFirst()
        .ifPresent(step -> withdraw(step, why));
  }

  void removeJob(JobEntry job) {
    withdrawAll(job, "job " + job.id() + " was removed");
    freed |= steps.of(job).stream().anyMatch(step -> step.state == MoveState.HOLDING);
    steps.of(job).forEach(steps::forget);
    inventory.removeJob(job);
  }

  /**
   * Removes a server. Moves to it end, and moves from it become placements.
   *
   * @param seenSince the jobs that were seen on it after it was gone, which stay on it
   */
  void removeServer(ServerEntry server, Predicate<JobEntry> seenSince) {
    String why = "server " + server.id() + " was removed";
    for (TrackedMove step : steps.arrivalsAt(server.id())) {
      release(step, why);
    }
    for (TrackedMove step : steps.departuresFrom(server.id())) {
      if (step.state == MoveState.PROPOSED) {
        plans.spoilProposal(why);
      } else if (step.state.isOpen()) {
        plans.revise(why);
      }
      if (seenSince.test(step.job) && Objects.equals(step.job.server(), server)) {
        withdrawAll(step.job, why);
      } else if (Objects.equals(step.job.server(), server)) {
        steps.change(
            step,
            placement -> {
              placement.from = null;
              placement.stopWave = TrackedMove.LIVE;
            });
      }
    }
    inventory
        .jobsOn(server)
        .forEach(job -> steps.place(job, seenSince.test(job) ? server : null, false));
    if (server.now().jobs() == 0) {
      inventory.removeServer(server);
    } else {
      inventory.forgetDescription(server);
    }
  }

  /** Forgets the ended steps that are too old, or too many. */
  void forgetOld() {
    while (steps.ended.size() > 0) {
      long bound =
          steps.ended.size() > MAX_ENDED ? FleetClock.NEVER : context.now() - MEMORY_MILLIS;
      TrackedMove oldest = steps.ended.firstUpTo(bound);
      if (oldest == null) {
        return;
      }
      steps.forget(oldest);
    }
  }

  /** Makes room for one more step of a job. */
  void forgetOld(JobEntry job) {
    List<TrackedMove> ended =
        steps.of(job).stream().filter(step -> step.endedAt != FleetClock.NONE).toList();
    ended.subList(0, Math.max(0, ended.size() - MAX_ENDED_PER_JOB)).forEach(steps::forget);
  }
}
