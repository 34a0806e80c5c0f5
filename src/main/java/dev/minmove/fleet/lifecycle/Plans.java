package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.LifecycleState;
import dev.minmove.fleet.state.StateRecord.PlanPage;
import dev.minmove.fleet.state.StateRecord.Progress;
import dev.minmove.fleet.view.PlanState;
import org.jspecify.annotations.Nullable;

/** The plans that a fleet holds on to: the newest published one, and at most one proposal. */
final class Plans {
  /** Stands for an id that no plan of this fleet can have. */
  static final long NO_NUMBER = -1;

  private static final int MAX_DIGITS = 18;

  private final FleetContext context;
  private @Nullable PublishedPlan published;
  private @Nullable Proposal proposal;

  /** How many plans and proposals have been numbered. */
  long count;

  /** The latest wave of which a move has been reported. All before it have ended. */
  int reportedWave;

  /** When the active plan expires. */
  long deadline = FleetClock.NEVER;

  /** Why the active plan must be superseded. */
  @Nullable String revision;

  Plans(FleetContext context) {
    this.context = context;
  }

  String nextId() {
    return context.fleet() + "-" + (count + 1);
  }

  long numberOf(String id) {
    String prefix = context.fleet() + "-";
    String digits = id.startsWith(prefix) ? id.substring(prefix.length()) : "";
    boolean valid =
        !digits.isEmpty()
            && digits.length() <= MAX_DIGITS
            && digits.charAt(0) != '0'
            && digits.chars().allMatch(c -> c >= '0' && c <= '9');
    return valid ? Long.parseLong(digits) : NO_NUMBER;
  }

  @Nullable PublishedPlan published() {
    return published;
  }

  @Nullable PublishedPlan active() {
    return published != null && published.state == PlanState.ACTIVE ? published : null;
  }

  @Nullable Proposal proposal() {
    return proposal;
  }

  void setPublished(PublishedPlan latest) {
    if (published != null) {
      PlanPages.mark(context.changes(), Kind.PLAN, published.plan);
    }
    published = latest;
    PlanPages.mark(context.changes(), Kind.PLAN, latest.plan);
    context.changes().mark(Kind.PROGRESS, 0);
  }

  void setProposal(@Nullable Proposal latest) {
    if (proposal != null) {
      PlanPages.mark(context.changes(), Kind.PROPOSAL, proposal.plan);
    }
    proposal = latest;
    if (latest != null) {
      PlanPages.mark(context.changes(), Kind.PROPOSAL, latest.plan);
    }
  }

  /** Records the report of an open move, which is progress whatever it says. */
  void reported(TrackedMove step, boolean completed) {
    if (published != null) {
      (completed ? published.completed : published.failed).set(step.position);
      context.changes().mark(Kind.PROGRESS, 0);
    }
    reportedWave = Math.max(reportedWave, step.wave);
    deadline = context.clock().after(context.policy().planTimeout());
    if (proposal != null) {
      proposal.outdated = true;
    }
  }

  /** Has the active plan superseded, and with it any proposal that builds on it. */
  void revise(String why) {
    if (revision == null) {
      revision = why;
    }
    spoilProposal(why);
  }

  void spoilProposal(String why) {
    if (proposal != null && proposal.flaw == null) {
      proposal.flaw = why;
    }
  }

  void end(PublishedPlan plan, PlanState state) {
    plan.state = state;
    deadline = FleetClock.NEVER;
    revision = null;
    context.changes().mark(Kind.PROGRESS, 0);
  }

  LifecycleState save(long moves) {
    return new LifecycleState(
        count, moves, reportedWave, deadline, revision, proposal == null ? null : proposal.save());
  }

  @Nullable StateRecord savePlan(int page) {
    return published == null ? null : PlanPages.save(published.plan, false, page);
  }

  @Nullable StateRecord saveProposal(int page) {
    return proposal == null ? null : PlanPages.save(proposal.plan, true, page);
  }

  @Nullable StateRecord saveProgress() {
    return published == null ? null : published.save();
  }

  void restore(LifecycleState state, SavedRecords saved) {
    count = state.plans();
    reportedWave = state.reportedWave();
    deadline = state.deadline();
    revision = state.revision();
    var pages = saved.all(PlanPage.class);
    saved
        .one(Progress.class)
        .ifPresent(
            progress ->
                setPublished(PublishedPlan.restore(PlanPages.restore(pages, false), progress)));
    if (state.proposal() != null) {
      setProposal(Proposal.restore(PlanPages.restore(pages, true), state.proposal()));
    }
  }
}
