package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.fleet.view.MoveProgress;
import dev.minmove.fleet.view.PlanState;
import dev.minmove.fleet.view.PlanView;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pictures of a fleet's plans. */
public final class PlanViews {
  private final FleetClock clock;
  private final TrackedMoves steps;
  private final Plans plans;

  PlanViews(FleetClock clock, TrackedMoves steps, Plans plans) {
    this.clock = clock;
    this.steps = steps;
    this.plans = plans;
  }

  public @Nullable String activeId() {
    PublishedPlan active = plans.active();
    return active == null ? null : active.plan.id();
  }

  public @Nullable Instant activeSince() {
    PublishedPlan active = plans.active();
    return active == null ? null : Instant.ofEpochMilli(active.issuedAt);
  }

  public @Nullable String awaitingId() {
    Proposal proposal = plans.proposal();
    return proposal == null || proposal.state == PlanState.SHADOWED ? null : proposal.plan.id();
  }

  /** Returns the newest published plan. */
  public @Nullable PlanView published() {
    PublishedPlan published = plans.published();
    if (published == null) {
      return null;
    }
    MoveProgress[] progress = new MoveProgress[published.plan.repair().moves().size()];
    Arrays.fill(progress, MoveProgress.ABANDONED);
    published.completed.stream().forEach(i -> progress[i] = MoveProgress.COMPLETED);
    published.failed.stream().forEach(i -> progress[i] = MoveProgress.FAILED);
    for (TrackedMove step : steps.open.toList()) {
      progress[step.position] =
          step.state == MoveState.UNDER_WAY
              ? MoveProgress.UNDER_WAY
              : step.job.isStopped() ? MoveProgress.STOPPED : MoveProgress.WAITING;
    }
    return new PlanView(
        published.plan,
        published.state,
        Instant.ofEpochMilli(published.issuedAt),
        published.state == PlanState.ACTIVE ? clock.instantOf(plans.deadline) : null,
        List.of(progress));
  }

  /** Returns the plan that awaits approval, or the standing one of shadow mode. */
  public @Nullable PlanView proposal() {
    Proposal proposal = plans.proposal();
    if (proposal == null) {
      return null;
    }
    Plan plan = proposal.plan;
    return new PlanView(
        plan,
        proposal.state,
        Instant.ofEpochMilli(proposal.issuedAt),
        clock.instantOf(proposal.deadline),
        Collections.nCopies(plan.repair().moves().size(), MoveProgress.WAITING));
  }
}
