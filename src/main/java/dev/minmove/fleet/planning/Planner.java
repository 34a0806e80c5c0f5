package dev.minmove.fleet.planning;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.inventory.Health;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.fleet.planning.PlanDrafts.Draft;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.RetryUrgency;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.Header;
import dev.minmove.fleet.state.StateRecord.Reasons;
import dev.minmove.fleet.state.StateRecord.RetryState;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Unresolved;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides for a fleet that is not in a batch or a backlog. Following a record takes the same path
 * as deciding, with the record in place of the searches, and so leaves the same state.
 */
public final class Planner {
  private static final int MAX_REASONS = 100;

  private final FleetContext context;
  private final Inventory inventory;
  private final Health health;
  private final Lifecycle lifecycle;
  private final MoveCommitments moves;
  private final RepairSolver engine;
  private final Problems problems;
  private final Explanations explanations;
  private final PlanDrafts drafts;
  private final RetrySchedule retry;
  private final Advisor advisor;
  private List<Unresolved> reasons = List.of();

  public Planner(
      FleetContext context, Inventory inventory, Lifecycle lifecycle, RepairSolver engine) {
    this.context = context;
    this.inventory = inventory;
    this.lifecycle = lifecycle;
    this.engine = engine;
    health = inventory.health();
    moves = lifecycle.moves();
    problems = new Problems(inventory, moves);
    explanations = new Explanations(context, inventory, moves);
    drafts = new PlanDrafts(context, inventory, moves, problems, explanations);
    retry = new RetrySchedule(context, inventory.totalLoad());
    advisor = new Advisor(context, inventory, problems);
  }

  public Problems problems() {
    return problems;
  }

  public Advisor advisor() {
    return advisor;
  }

  /** Notes a change that might help a fleet which could not be repaired. */
  public void stir(RetryUrgency stir) {
    retry.stir(stir);
  }

  /** Brings the fleet's health up to date with what has changed. */
  public void judge() {
    health.judge(moves::changed);
    retry.stir(health.takeWorsened() ? RetryUrgency.URGENT : RetryUrgency.NONE);
    retry.stir(moves.takeFreed() ? RetryUrgency.CERTAIN : RetryUrgency.NONE);
  }

  /** Returns when there is next something to decide without an event. */
  public long nextTimer() {
    long plans = Math.min(lifecycle.nextDeadline(), retry.next(lifecycle.hasProposal()));
    return Math.min(plans, Math.min(health.nextDue(), advisor.nextScaleIn(lifecycle.isBusy())));
  }

  /**
   * Fires the timers that are due, and makes the plans and gives the advice that are called for.
   */
  public void decide(DecisionInProgress turn, Backstops backstops) {
    tidy(turn);
    Searches searches = null;
    if (wantsPlan()) {
      searches = new Searches(engine, backstops, context.policy());
      clearTheWay(turn);
      boolean adds = plan(searches, turn);
      planned(adds, searches.wasCut());
    }
    if (wantsScaleIn(turn)) {
      Searches shared =
          searches == null ? new Searches(engine, backstops, context.policy()) : searches;
      guarded(() -> advisor.adviseScaleIn(shared, turn), turn);
      searches = shared;
    }
    if (searches != null) {
      searches.tellCuts(turn);
    }
  }

  /** Takes a decision from the record, and returns what its plans and proposals claim. */
  public List<PlanClaim> follow(DecisionInProgress turn, Decision recorded) {
    Plan released = tidy(turn);
    List<Plan> plans = new ArrayList<>(recorded.plans());
    plans.removeIf(
        plan ->
            released != null
                && plan.id().equals(released.id())
                && plan.repair().equals(released.repair()));
    List<Plan> proposals = new ArrayList<>();
    boolean cut = false;
    for (Notice notice : recorded.notices()) {
      cut |= notice.searchCut() != null;
      if (notice.proposal() != null) {
        proposals.add(notice.proposal());
      }
    }
    List<PlanClaim> claims = new ArrayList<>();
    if (wantsPlan() || !plans.isEmpty() || !proposals.isEmpty()) {
      clearTheWay(turn);
      boolean adds = !proposals.isEmpty();
      for (Plan plan : plans) {
        adds |= plan.repair().moves().size() > moves.openCount();
        claims.add(drafts.claim(plan));
        publish(plan.withElapsedMillis(null), turn);
      }
      for (Plan plan : proposals) {
        claims.add(drafts.claim(plan));
        lifecycle.propose(plan.withElapsedMillis(null), turn);
      }
      lifecycle.waiveRevision();
      planned(adds, cut);
    }
    recorded.notices().stream().filter(notice -> notice.scaleIn() == null).forEach(advisor::follow);
    wantsScaleIn(turn);
    recorded.notices().stream().filter(notice -> notice.scaleIn() != null).forEach(advisor::follow);
    return claims;
  }

  /** Settles the plans that there are, and returns the approved one if it went out. */
  private @Nullable Plan tidy(DecisionInProgress turn) {
    lifecycle.update(turn);
    judge();
    if (!lifecycle.hasProposal()) {
      return null;
    }
    boolean somethingNew = health.needs() > 0 && retry.isDue(true);
    if (lifecycle.dropRejected(turn)) {
      judge();
      if (!somethingNew) {
        retry.rejected();
      }
      return null;
    }
    lifecycle.dropStale(turn);
    Plan approved = lifecycle.approved();
    if (approved != null) {
      drafts.findFault(approved).ifPresent(lifecycle::spoilProposal);
    }
    lifecycle.dropStale(turn);
    if (approved != null && lifecycle.hasProposal()) {
      lifecycle.release(approved, turn);
    } else {
      approved = null;
    }
    judge();
    return approved;
  }

  private boolean wantsPlan() {
    if (health.needs() == 0) {
      retry.reset();
      setReasons(List.of());
    }
    return lifecycle.revision() != null
        || (health.needs() > 0 && retry.isDue(lifecycle.hasProposal()));
  }

  private void clearTheWay(DecisionInProgress turn) {
    lifecycle.spoilProposal("the fleet has changed");
    lifecycle.dropStale(turn);
    lifecycle.prepareSuccessor();
    judge();
  }

  /** Returns whether a plan with new moves was made. */
  private boolean plan(Searches searches, DecisionInProgress turn) {
    // Taking back an unsafe move waits for nobody's approval.
    if (lifecycle.isGated()) {
      withdrawIfRevised(turn);
    }
    Draft draft = health.needs() == 0 ? null : search(searches, turn);
    if (draft != null) {
      explain(draft, searches, turn);
      if (draft.adds() || lifecycle.revision() != null) {
        Plan plan = draw(draft.repair(), turn);
        if (lifecycle.isGated()) {
          lifecycle.propose(plan, turn);
        } else {
          publish(plan, turn);
        }
      }
    }
    withdrawIfRevised(turn);
    return draft != null && draft.adds();
  }

  private @Nullable Draft search(Searches searches, DecisionInProgress turn) {
    List<Draft> result = new ArrayList<>();
    guarded(() -> result.add(drafts.search(searches)), turn);
    return result.isEmpty() ? null : result.get(0);
  }

  private void withdrawIfRevised(DecisionInProgress turn) {
    if (lifecycle.revision() != null) {
      List<Repair> kept = new ArrayList<>();
      guarded(() -> kept.add(drafts.keptOnly()), turn);
      if (kept.isEmpty()) {
        lifecycle.withdrawAll("its moves could not be verified");
        judge();
        kept.add(drafts.keptOnly());
      }
      publish(draw(kept.get(0), turn), turn);
    }
  }

  private Plan draw(Repair repair, DecisionInProgress turn) {
    return lifecycle.draw(repair, explanations.cause(lifecycle.revision(), turn), turn);
  }

  private void publish(Plan plan, DecisionInProgress turn) {
    lifecycle.publish(plan, turn);
    judge();
  }

  /** Says what a draft leaves broken, unless that only waits for moves or a cooldown to end. */
  private void explain(Draft draft, Searches searches, DecisionInProgress turn) {
    List<Unresolved> unresolved = draft.repair().unresolved();
    setReasons(unresolved);
    boolean waits = moves.openCount() > 0 || moves.hasHolds();
    if (!draft.repairable()) {
      advisor.tellUnrepairable(unresolved, turn);
      guarded(() -> advisor.adviseScaleOut(searches, turn), turn);
    } else if (!unresolved.isEmpty() && !waits) {
      advisor.tellUnrepairable(unresolved, turn);
    } else if (!draft.adds() && !waits && !isRestrained()) {
      advisor.tellUnrepairable(
          health.needyServers().stream()
              .map(server -> new Unresolved(server.id(), null, explanations.state(server)))
              .toList(),
          turn);
    }
  }

  private void planned(boolean adds, boolean cut) {
    judge();
    health.settle();
    if (health.needs() == 0) {
      retry.reset();
      return;
    }
    retry.searched(adds);
    // These pass by themselves, so the search is worth repeating even in a silent fleet.
    if ((cut && retry.isFresh()) || isRestrained()) {
      retry.stir(RetryUrgency.DRIFT);
    }
  }

  private boolean isRestrained() {
    return !CooldownsAndBans.ladder(context, inventory, moves).get(0).equals(CooldownsAndBans.NONE);
  }

  private boolean wantsScaleIn(DecisionInProgress turn) {
    advisor.update(lifecycle.isBusy(), turn);
    boolean due = advisor.nextScaleIn(lifecycle.isBusy()) <= context.now();
    if (due) {
      advisor.pauseScaleIn();
    }
    return due;
  }

  /**
   * A fault in a search must not stop the fleets that share its thread, or come back on restart.
   */
  private static void guarded(Runnable search, DecisionInProgress turn) {
    try {
      search.run();
    } catch (PlanDrafts.Refused e) {
      String message = "The verifier refused a repair, which was not published: " + e.getMessage();
      turn.notice(NoticeType.SEARCH_FAILED, message).send();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      turn.notice(NoticeType.SEARCH_FAILED, "A search failed: " + e).send();
    }
  }

  /**
   * Returns the repair of the fleet as it stands, bound by no plan, cooldown or {@code holdFor}.
   */
  public Repair repairNow(Backstops backstops) {
    return drafts.present(new Searches(engine, backstops, context.policy()));
  }

  /** Returns what is broken and in no plan, with the latest search's reasons. */
  public List<Unresolved> unresolved() {
    return List.copyOf(explanations.of(new Forecast(inventory, List.of()), reasons, false));
  }

  private void setReasons(List<Unresolved> latest) {
    if (!latest.isEmpty() || !reasons.isEmpty()) {
      reasons = List.copyOf(latest.subList(0, Math.min(MAX_REASONS, latest.size())));
      context.changes().mark(Kind.UNRESOLVED, 0);
    }
  }

  public RetryState saveRetry() {
    return retry.save();
  }

  public @Nullable StateRecord saveReasons() {
    return reasons.isEmpty() ? null : new Reasons(reasons);
  }

  /** Restores the planner, once the inventory and the lifecycle are restored. */
  public void restore(Header header, SavedRecords saved) {
    judge();
    retry.restore(header.retry());
    advisor.restore(header.advisor(), saved);
    saved.one(Reasons.class).ifPresent(stored -> setReasons(stored.reasons()));
  }
}
