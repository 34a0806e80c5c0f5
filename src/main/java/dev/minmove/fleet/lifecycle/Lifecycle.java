package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.event.ExecutionMode;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.LifecycleState;
import dev.minmove.fleet.state.StateRecord.StoredMove;
import dev.minmove.fleet.view.PlanState;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Status;
import java.time.Instant;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The life of plans. Each change of state is made here, and is a notice.
 *
 * <pre>
 * AWAITING_APPROVAL  to  ACTIVE, REJECTED, SUPERSEDED or EXPIRED
 * SHADOWED           to  SUPERSEDED or EXPIRED
 * ACTIVE             to  COMPLETED, SUPERSEDED or EXPIRED
 * </pre>
 */
public final class Lifecycle {
  private final FleetContext context;
  private final Inventory inventory;
  private final TrackedMoves steps;
  private final Plans plans;
  private final MoveTransitions transitions;
  private final SafetyReview review;
  private final PlanAdoption adoption;
  private final MoveCommitments moves;
  private final Reports reports;
  private final SeenPlaces places;
  private final PlanViews views;

  public Lifecycle(FleetContext context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
    steps = new TrackedMoves(context, inventory);
    plans = new Plans(context);
    transitions = new MoveTransitions(context, inventory, steps, plans);
    review = new SafetyReview(context, inventory, steps, plans, transitions);
    adoption = new PlanAdoption(context, inventory, steps, plans, transitions);
    moves = new MoveCommitments(steps, plans, transitions);
    reports = new Reports(context, inventory, steps, plans, transitions);
    places = new SeenPlaces(context, inventory, steps, transitions);
    views = new PlanViews(context.clock(), steps, plans);
  }

  public MoveCommitments moves() {
    return moves;
  }

  public Reports reports() {
    return reports;
  }

  public SeenPlaces places() {
    return places;
  }

  public PlanViews views() {
    return views;
  }

  /** Returns why the active plan must be superseded, or null if it need not be. */
  public @Nullable String revision() {
    return plans.revision;
  }

  public boolean hasProposal() {
    return plans.proposal() != null;
  }

  /** Returns whether a plan is active or proposed. */
  public boolean isBusy() {
    return plans.active() != null || hasProposal();
  }

  /** Returns whether plans must go out as notices. */
  public boolean isGated() {
    return context.policy().approval() || context.policy().execution() == ExecutionMode.SHADOW;
  }

  /** Has the proposal superseded if it meets a condition on it and on when it was made. */
  public void spoilProposalIf(BiPredicate<Plan, Instant> condition, String why) {
    Proposal proposal = plans.proposal();
    if (proposal != null
        && condition.test(proposal.plan, Instant.ofEpochMilli(proposal.issuedAt))) {
      plans.spoilProposal(why);
    }
  }

  /** Has the proposal superseded, if there is one. */
  public void spoilProposal(String why) {
    plans.spoilProposal(why);
  }

  /** Returns when something next times out. */
  public long nextDeadline() {
    Proposal proposal = plans.proposal();
    return Math.min(
        Math.min(plans.deadline, proposal == null ? FleetClock.NEVER : proposal.deadline),
        steps.timed.keyFrom(Long.MIN_VALUE, FleetClock.NEVER));
  }

  /** Ends what has been completed or has timed out, and withdraws what is no longer safe. */
  public void update(DecisionInProgress deciding) {
    completeIfDone(deciding);
    PublishedPlan active = plans.active();
    if (active != null && plans.deadline <= context.now()) {
      List<TrackedMove> open = steps.open.toList();
      open.forEach(step -> transitions.release(step, "plan " + active.plan.id() + " expired"));
      plans.end(active, PlanState.EXPIRED);
      tell(
              PlanState.EXPIRED,
              active.plan,
              "nothing was reported for "
                  + Phrases.duration(context.policy().planTimeout())
                  + ", with "
                  + DecisionInProgress.count(open.size(), "move")
                  + " still open",
              deciding)
          .jobs(open.stream().map(step -> step.job.id()).toList())
          .send();
    }
    for (TrackedMove step; (step = steps.timed.firstUpTo(context.now())) != null; ) {
      transitions.release(step, "the move of job " + step.job.id() + " was not reported in time");
    }
    transitions.forgetOld();
    review.suspects();
  }

  private void completeIfDone(DecisionInProgress deciding) {
    PublishedPlan active = plans.active();
    if (active != null && plans.revision == null && steps.open.size() == 0) {
      plans.end(active, PlanState.COMPLETED);
      plans.spoilProposal("plan " + active.plan.id() + " is complete");
      transitions.freed = true;
      String made = DecisionInProgress.count(active.plan.repair().moves().size(), "move") + " made";
      tell(PlanState.COMPLETED, active.plan, made, deciding).send();
    }
  }

  /** Leaves open only the moves that a successor can repeat, and is right to. */
  public void prepareSuccessor() {
    if (plans.revision != null && inventory.health().isWellNow()) {
      steps.waiting.toList().forEach(step -> transitions.withdraw(step, "it is not needed"));
    }
    review.all();
  }

  /** Withdraws every open move. */
  public void withdrawAll(String why) {
    steps.open.toList().forEach(step -> transitions.withdraw(step, why));
  }

  /** Ends every plan of a fleet that is removed. An empty successor tells automation to stop. */
  public void abandon(DecisionInProgress deciding) {
    String why = "the fleet was removed";
    plans.spoilProposal(why);
    dropStale(deciding);
    if (plans.active() != null) {
      plans.revision = why;
      withdrawAll(why);
      Repair nothing = new Repair(Status.OPTIMAL, 0, 0, 0, List.of(), List.of());
      Cause cause =
          new Cause(
              "The fleet was removed.",
              deciding.event().change().type(),
              deciding.event().id(),
              List.of());
      publish(draw(nothing, cause, deciding), deciding);
    }
  }

  /** Goes on with the plan ids of a fleet of the same name that was removed. */
  public void continueFrom(Lifecycle removed) {
    plans.count = removed.plans.count;
  }

  /** Ends the proposal if it was rejected, and returns whether it was. */
  public boolean dropRejected(DecisionInProgress deciding) {
    Proposal proposal = plans.proposal();
    if (proposal == null || !proposal.rejected) {
      return false;
    }
    dropProposal(proposal, PlanState.REJECTED, "an operator turned it down", deciding);
    return true;
  }

  /** Returns the proposal if it was approved, once each of its moves has been reviewed. */
  public @Nullable Plan approved() {
    Proposal proposal = plans.proposal();
    if (proposal == null || !proposal.approved) {
      return null;
    }
    if (proposal.outdated) {
      plans.spoilProposal("the active plan has moved on");
    }
    review.all();
    return proposal.flaw == null ? proposal.plan : null;
  }

  /** Ends the proposal if it can no longer go out, or is no longer needed. */
  public void dropStale(DecisionInProgress deciding) {
    Proposal proposal = plans.proposal();
    if (proposal == null) {
      return;
    }
    if (inventory.health().isWellNow()) {
      plans.spoilProposal("the fleet no longer needs it");
    }
    if (proposal.flaw != null) {
      dropProposal(proposal, PlanState.SUPERSEDED, proposal.flaw, deciding);
    } else if (proposal.deadline <= context.now()) {
      dropProposal(
          proposal,
          PlanState.EXPIRED,
          "it stood for " + Phrases.duration(context.policy().planTimeout()),
          deciding);
    }
  }

  private void dropProposal(
      Proposal proposal, PlanState end, String why, DecisionInProgress deciding) {
    String id = proposal.plan.id();
    if (proposal.approved && end != PlanState.REJECTED) {
      String message = "Plan " + id + " was approved too late: " + why + ".";
      deciding.notice(NoticeType.APPROVAL_STALE, message).plan(id).send();
    }
    clearProposal();
    transitions.freed = true;
    tell(end, proposal.plan, why, deciding).send();
  }

  private void clearProposal() {
    steps.proposed.toList().forEach(steps::forget);
    plans.setProposal(null);
  }

  /** Returns the next plan, which is not yet proposed or published. */
  public Plan draw(Repair repair, Cause cause, DecisionInProgress deciding) {
    PublishedPlan last = plans.published();
    boolean unfinished = last != null && last.state != PlanState.COMPLETED;
    return new Plan(
        plans.nextId(),
        context.fleet(),
        deciding.eventTime(),
        expiry(),
        last != null && unfinished ? last.plan.id() : null,
        cause,
        deciding.offset(),
        deciding.engineVersion(),
        repair,
        null);
  }

  private long deadline() {
    return context.clock().after(context.policy().planTimeout());
  }

  private Instant expiry() {
    return context.clock().instantOf(deadline());
  }

  /** Offers a plan for approval, or shows it in shadow mode. */
  public void propose(Plan plan, DecisionInProgress deciding) {
    boolean shadow = context.policy().execution() == ExecutionMode.SHADOW;
    PlanState state = shadow ? PlanState.SHADOWED : PlanState.AWAITING_APPROVAL;
    clearProposal();
    adoption.adopt(plan, MoveState.PROPOSED);
    plans.setProposal(new Proposal(plan, state, context.clock().wallMillis(), deadline()));
    tell(state, plan, describe(plan), deciding).carrying(plan).send();
  }

  /** Publishes the approved proposal as it stands, with the time to carry it out still ahead. */
  public void release(Plan approved, DecisionInProgress deciding) {
    publish(
        new Plan(
            approved.id(),
            approved.fleet(),
            approved.time(),
            expiry(),
            approved.supersedes(),
            approved.cause(),
            deciding.offset(),
            deciding.engineVersion(),
            approved.repair(),
            null),
        deciding);
  }

  /** Makes a plan the one to follow. */
  public void publish(Plan plan, DecisionInProgress deciding) {
    clearProposal();
    adoption.adopt(plan, MoveState.WAITING);
    PublishedPlan old = plans.active();
    if (old != null) {
      String why = plans.revision == null ? "more needs repair" : plans.revision;
      plans.end(old, PlanState.SUPERSEDED);
      tell(PlanState.SUPERSEDED, old.plan, why + "; follow " + plan.id(), deciding).send();
    }
    plans.setPublished(new PublishedPlan(plan, context.clock().wallMillis()));
    plans.deadline = deadline();
    deciding.publish(plan);
    tell(PlanState.ACTIVE, plan, describe(plan), deciding).send();
    transitions.advance();
    if (context.policy().execution() == ExecutionMode.ASSUMED) {
      for (TrackedMove step; (step = steps.open.firstUpTo(Long.MAX_VALUE)) != null; ) {
        transitions.complete(step, context.clock().wallMillis());
      }
    }
    completeIfDone(deciding);
  }

  /** Lets the active plan stand, as the decision on record did. */
  public void waiveRevision() {
    plans.revision = null;
  }

  private static String describe(Plan plan) {
    Repair repair = plan.repair();
    if (repair.moves().isEmpty()) {
      return "it has no moves, and only withdraws those of the plan before it";
    }
    String moves = DecisionInProgress.count(repair.moves().size(), "move");
    return moves
        + switch (repair.status()) {
          case OPTIMAL -> ", and no repair costs less";
          case FEASIBLE -> " for a full repair";
          case INFEASIBLE -> " for a partial repair, as no full one exists";
          case UNKNOWN -> " for a partial repair";
        };
  }

  private static DecisionInProgress.NoticeBuilder tell(
      PlanState state, Plan plan, String detail, DecisionInProgress deciding) {
    record StateNotice(NoticeType type, String verb) {}
    StateNotice wording =
        switch (state) {
          case AWAITING_APPROVAL ->
              new StateNotice(NoticeType.PLAN_AWAITING_APPROVAL, "awaits approval");
          case SHADOWED -> new StateNotice(NoticeType.PLAN_SHADOWED, "would have gone out");
          case ACTIVE -> new StateNotice(NoticeType.PLAN_ACTIVE, "is active");
          case COMPLETED -> new StateNotice(NoticeType.PLAN_COMPLETED, "is complete");
          case SUPERSEDED -> new StateNotice(NoticeType.PLAN_SUPERSEDED, "is superseded");
          case REJECTED -> new StateNotice(NoticeType.PLAN_REJECTED, "is rejected");
          case EXPIRED -> new StateNotice(NoticeType.PLAN_EXPIRED, "has expired");
        };
    String message = "Plan " + plan.id() + " " + wording.verb() + ": " + detail + ".";
    return deciding.notice(wording.type(), message).plan(plan.id());
  }

  public LifecycleState save() {
    return plans.save(steps.made());
  }

  /** Returns a record of one of the kinds that hold moves and plans. */
  public @Nullable StateRecord save(StateKey key) {
    return switch (key.kind()) {
      case MOVE -> steps.save(key.index());
      case PLAN -> plans.savePlan(key.index());
      case PROPOSAL -> plans.saveProposal(key.index());
      case PROGRESS -> plans.saveProgress();
      default -> throw new IllegalArgumentException(key + " is no part of the lifecycle");
    };
  }

  public void restore(LifecycleState state, SavedRecords saved) {
    plans.restore(state, saved);
    steps.restore(saved.all(StoredMove.class), state.moves());
  }
}
