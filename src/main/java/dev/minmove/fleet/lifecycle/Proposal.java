package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.StateRecord.ProposalState;
import dev.minmove.fleet.view.PlanState;
import org.jspecify.annotations.Nullable;

/** A plan that awaits approval or was made in shadow mode. */
final class Proposal {
  final Plan plan;
  final PlanState state;
  final long issuedAt;
  final long deadline;
  boolean approved;
  boolean rejected;

  /** The active plan has moved on, so the proposal repeats moves that are already made. */
  boolean outdated;

  /** Why it can no longer go out. */
  @Nullable String flaw;

  Proposal(Plan plan, PlanState state, long issuedAt, long deadline) {
    this.plan = plan;
    this.state = state;
    this.issuedAt = issuedAt;
    this.deadline = deadline;
  }

  ProposalState save() {
    return new ProposalState(state, issuedAt, deadline, approved, rejected, outdated, flaw);
  }

  static Proposal restore(Plan plan, ProposalState saved) {
    Proposal proposal = new Proposal(plan, saved.state(), saved.issuedAt(), saved.deadline());
    proposal.approved = saved.approved();
    proposal.rejected = saved.rejected();
    proposal.outdated = saved.outdated();
    proposal.flaw = saved.flaw();
    return proposal;
  }
}
