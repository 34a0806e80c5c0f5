package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.Observations;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.fleet.view.PlanState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes what automation and operators say about plans, however late, often or wrongly. */
public final class Reports {
  private final FleetContext context;
  private final Inventory inventory;
  private final TrackedMoves steps;
  private final Plans plans;
  private final MoveTransitions transitions;

  Reports(
      FleetContext context,
      Inventory inventory,
      TrackedMoves steps,
      Plans plans,
      MoveTransitions transitions) {
    this.context = context;
    this.inventory = inventory;
    this.steps = steps;
    this.plans = plans;
    this.transitions = transitions;
  }

  /** Takes a {@code MoveCompleted}. */
  public void completed(String plan, String jobId, Sighting sighting, DecisionInProgress deciding) {
    JobEntry job = inventory.job(jobId);
    TrackedMove step = find(plan, job);
    if (step == null) {
      boolean repeat = job != null && job.movedAfter(FleetClock.NONE) && isIssued(plan);
      if (!repeat) {
        unexpected(plan, jobId, "completed names no move that is known; it was ignored", deciding);
      }
      return;
    }
    // No move ends before it was planned, so the clock of such a sender is behind.
    long time = sighting.time() < step.plannedAt ? sighting.arrival() : sighting.time();
    boolean contradicted =
        time < inventory.observations().timeOf(step.job, Observations.PLACE)
            && !step.to.equals(step.job.serverId());
    if (contradicted || FleetClock.millis(deciding.eventTime()) <= step.overruledAt) {
      if (contradicted && step.doubtedAt == FleetClock.NONE) {
        steps.change(step, doubted -> doubted.doubtedAt = sighting.arrival());
      }
      unexpected(
          plan,
          jobId,
          "completed is older than a JobSet that saw the job elsewhere; it was ignored",
          deciding);
      return;
    }
    if (step.endedAt != FleetClock.NONE) {
      unexpected(plan, jobId, "completed came late; the job is now on " + step.to, deciding);
    }
    transitions.complete(step, time);
  }

  /** Takes a {@code MoveProgressed}, which gives a move that is still running more time. */
  public void progressed(String plan, String jobId) {
    TrackedMove step = find(plan, inventory.job(jobId));
    if (step == null || step.endedAt != FleetClock.NONE) {
      return;
    }
    long deadline = context.clock().after(context.policy().planTimeout());
    if (step.state.isOpen()) {
      plans.deadline = deadline;
    }
    if (step.deadline != FleetClock.NEVER) {
      steps.change(step, running -> running.deadline = deadline);
    }
  }

  /** Takes a {@code MoveFailed}. */
  public void failed(String plan, String jobId, DecisionInProgress deciding) {
    TrackedMove step = find(plan, inventory.job(jobId));
    if (step == null) {
      unexpected(plan, jobId, "failed names no move that is open; it was ignored", deciding);
    } else if (step.state.isOpen()) {
      deciding
          .notice(
              NoticeType.MOVE_FAILED, "The move of job " + jobId + " to " + step.to + " failed.")
          .plan(plan)
          .jobs(List.of(jobId))
          .servers(List.of(step.to))
          .send();
      transitions.fail(step);
    } else if (step.state == MoveState.HOLDING) {
      transitions.release(step, "it was called off");
    }
  }

  private @Nullable TrackedMove find(String plan, @Nullable JobEntry job) {
    long number = plans.numberOf(plan);
    for (TrackedMove step : job == null ? List.<TrackedMove>of() : steps.of(job)) {
      // Until its wave is reached, a report for a second hop is a repeat of that for the first.
      if (step.state != MoveState.PROPOSED
          && number >= step.firstPlan
          && number <= step.lastPlan
          && (step.begun || number > step.sharedPlan)) {
        return step;
      }
    }
    return null;
  }

  private boolean isIssued(String plan) {
    long number = plans.numberOf(plan);
    return number != Plans.NO_NUMBER && number <= plans.count;
  }

  private static void unexpected(
      String plan, String job, String what, DecisionInProgress deciding) {
    String message = "The report that job " + job + " in plan " + plan + " " + what + ".";
    deciding
        .notice(NoticeType.ACKNOWLEDGEMENT_UNEXPECTED, message)
        .plan(plan)
        .jobs(List.of(job))
        .send();
  }

  /** Takes a {@code PlanApproved}. The plan goes out when the fleet next decides. */
  public void approved(String plan, DecisionInProgress deciding) {
    Proposal offered = offered(plan);
    PublishedPlan published = plans.published();
    if (offered != null && !offered.rejected) {
      offered.approved = true;
    } else if (published == null || !published.plan.id().equals(plan)) {
      deciding
          .notice(NoticeType.APPROVAL_STALE, "Plan " + plan + " is not awaiting approval.")
          .plan(plan)
          .send();
    }
  }

  /** Takes a {@code PlanRejected}. */
  public void rejected(String plan, DecisionInProgress deciding) {
    Proposal offered = offered(plan);
    if (offered != null) {
      offered.rejected = true;
    } else {
      String message = "Plan " + plan + " is not awaiting approval; its rejection was ignored.";
      deciding.notice(NoticeType.ACKNOWLEDGEMENT_UNEXPECTED, message).plan(plan).send();
    }
  }

  private @Nullable Proposal offered(String plan) {
    Proposal proposal = plans.proposal();
    boolean waits = proposal != null && proposal.state == PlanState.AWAITING_APPROVAL;
    return proposal != null && waits && proposal.plan.id().equals(plan) ? proposal : null;
  }
}
