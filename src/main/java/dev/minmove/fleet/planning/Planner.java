package dev.minmove.fleet.planning;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.inventory.Health;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.Followed;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.fleet.planning.CooldownsAndBans.Route;
import dev.minmove.fleet.planning.PlanDrafts.Draft;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.RetryUrgency;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.Header;
import dev.minmove.fleet.state.StateRecord.RetryState;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Unresolved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides for a fleet that is not in a batch or a backlog. Following a record takes the same path
 * as deciding, with the record in place of the searches, and so leaves the same state.
 */
public final class Planner {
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
  private final QuietGate quiet;
  private final YieldingGroups yielding;
  private final UnrepairedReport unrepaired;

  public Planner(
      FleetContext context, Inventory inventory, Lifecycle lifecycle, RepairSolver engine) {
    this.context = context;
    this.inventory = inventory;
    this.lifecycle = lifecycle;
    this.engine = engine;
    health = inventory.health();
    moves = lifecycle.moves();
    problems = new Problems(context, inventory, moves);
    quiet = new QuietGate(context, inventory);
    yielding = new YieldingGroups(context, inventory.groups(), quiet);
    explanations = new Explanations(context, inventory, moves, quiet);
    drafts = new PlanDrafts(context, inventory, moves, problems, explanations);
    retry = new RetrySchedule(context, inventory.totalLoad());
    advisor = new Advisor(context, inventory, problems);
    unrepaired = new UnrepairedReport(context, inventory, moves, explanations, advisor, quiet);
  }

  public Problems problems() {
    return problems;
  }

  public Advisor advisor() {
    return advisor;
  }

  public YieldingGroups yielding() {
    return yielding;
  }

  public QuietGate quiet() {
    return quiet;
  }

  /** Returns when a fleet that was left unrepaired is next searched if nothing happens, or null. */
  public @Nullable Instant nextSearch() {
    long next = nextRetry();
    return next == FleetClock.NEVER ? null : context.clock().instantOf(next);
  }

  private long nextRetry() {
    return health.needs() > 0 && quiet.needs() == 0
        ? FleetClock.NEVER
        : retry.next(lifecycle.hasProposal());
  }

  /** Notes a change to the servers or the policy, on which every search and all advice rest. */
  public void groundsChanged() {
    retryWith(RetryUrgency.CERTAIN);
    retry.rounds.renew();
    advisor.reconsider();
    yielding.groundsChanged();
  }

  /** Notes a change that might help a fleet which could not be repaired. */
  public void retryWith(RetryUrgency urgency) {
    retry.retryWith(urgency);
    if (urgency != RetryUrgency.NONE) {
      advisor.survival().changed();
      yielding.changed();
    }
  }

  /** Brings the fleet's health up to date with what has changed. */
  public void judge() {
    health.judge(moves::changed);
    retryWith(inventory.groups().judge(moves::changed) ? RetryUrgency.URGENT : RetryUrgency.NONE);
    retryWith(health.takeWorsened() ? RetryUrgency.URGENT : RetryUrgency.NONE);
    retryWith(moves.takeFreed() ? RetryUrgency.CERTAIN : RetryUrgency.NONE);
  }

  /** Returns when there is next something to decide without an event. */
  public long nextTimer() {
    long plans = Math.min(lifecycle.nextDeadline(), Math.min(nextRetry(), quiet.nextTimer()));
    long advice =
        Math.min(
            advisor.nextScaleIn(lifecycle.isBusy()),
            isSettled() ? advisor.survival().nextCheck() : FleetClock.NEVER);
    return Math.min(plans, Math.min(Math.min(health.nextDue(), yielding.nextTimer()), advice));
  }

  /** Returns whether the plans take the fleet as far as it can be repaired. */
  private boolean isSettled() {
    return health.needs() == 0 || advisor.isUnrepairable();
  }

  private void checkSurvival(boolean searched, DecisionInProgress deciding) {
    if (context.policy().survive() != null && isSettled()) {
      Searches.guarded(() -> advisor.survival().checkIfDue(searched, deciding), deciding);
    }
  }

  /**
   * Fires the timers that are due, and makes the plans and gives the advice that are called for.
   */
  public void decide(DecisionInProgress deciding, Backstops backstops) {
    tidy(deciding);
    Searches searches = null;
    if (wantsPlan(deciding)) {
      // The same steps would only fail again.
      long seed = retry.isStuck() ? deciding.offset() : 0;
      searches = new Searches(engine, backstops, retry.rounds.timeLimit(), seed);
      clearTheWay(deciding);
      boolean adds = plan(searches, deciding);
      planned(adds, searches.wasCut(), deciding);
    }
    checkSurvival(searches != null, deciding);
    if (wantsScaleIn(deciding)) {
      Searches shared = searches == null ? searches(backstops) : searches;
      Searches.guarded(() -> advisor.adviseScaleIn(shared, deciding), deciding);
      searches = shared;
    }
    if (searches != null) {
      searches.tellCuts(deciding);
    }
  }

  private Searches searches(Backstops backstops) {
    return new Searches(engine, backstops, context.policy().timeLimit(), 0);
  }

  /** Takes a decision from the record, and returns what its plans and proposals claim. */
  public Followed follow(DecisionInProgress deciding, Decision recorded) {
    Plan released = tidy(deciding);
    List<Plan> plans = new ArrayList<>(recorded.plans());
    plans.removeIf(
        plan ->
            released != null
                && plan.id().equals(released.id())
                && plan.repair().equals(released.repair()));
    List<Plan> proposals = new ArrayList<>();
    boolean cut = false;
    boolean failed = false;
    for (Notice notice : recorded.notices()) {
      cut |= notice.searchCut() != null;
      failed |= notice.type() == NoticeType.SEARCH_FAILED;
      if (notice.proposal() != null) {
        proposals.add(notice.proposal());
      }
    }
    List<PlanClaim> claims = new ArrayList<>();
    boolean unexplained = false;
    boolean wanted = wantsPlan(deciding);
    recorded.notices().stream().filter(notice -> notice.scaleIn() == null).forEach(advisor::follow);
    if (wanted || !plans.isEmpty() || !proposals.isEmpty()) {
      clearTheWay(deciding);
      unexplained =
          plans.isEmpty()
              && proposals.isEmpty()
              && (lifecycle.revision() != null
                  || (quiet.needs() > 0 && !failed && !unrepaired.hasExcuse()));
      boolean adds = !proposals.isEmpty();
      for (Plan plan : plans) {
        adds |= plan.repair().moves().size() > moves.openCount();
        claims.add(drafts.claim(plan));
        publish(plan.withElapsedMillis(null), deciding);
      }
      for (Plan plan : proposals) {
        claims.add(drafts.claim(plan));
        lifecycle.propose(plan.withElapsedMillis(null), deciding);
      }
      lifecycle.waiveRevision();
      planned(adds, cut, deciding);
    }
    checkSurvival(wanted, deciding);
    wantsScaleIn(deciding);
    recorded.notices().stream().filter(notice -> notice.scaleIn() != null).forEach(advisor::follow);
    return new Followed(claims, List.of(), unexplained);
  }

  /** Settles the plans that there are, and returns the approved one if it went out. */
  private @Nullable Plan tidy(DecisionInProgress deciding) {
    lifecycle.update(deciding);
    judge();
    if (!lifecycle.hasProposal()) {
      return null;
    }
    boolean somethingNew = health.needs() > 0 && retry.isDue(true);
    if (lifecycle.dropRejected(deciding)) {
      judge();
      yielding.postpone();
      if (!somethingNew) {
        retry.rejected();
      }
      return null;
    }
    if (quiet.isClosed()) {
      lifecycle.spoilProposalIf(
          (plan, madeAt) -> !quiet.isClosedAt(madeAt) && quiet.bars(plan),
          "quiet hours have begun");
    }
    lifecycle.dropStale(deciding);
    Plan approved = lifecycle.approved();
    if (approved != null) {
      drafts.findFault(approved).ifPresent(lifecycle::spoilProposal);
    }
    lifecycle.dropStale(deciding);
    if (approved != null && lifecycle.hasProposal()) {
      lifecycle.release(approved, deciding);
    } else {
      approved = null;
    }
    judge();
    return approved;
  }

  private boolean wantsPlan(DecisionInProgress deciding) {
    retry.retryWith(
        quiet.update(explanations, deciding) ? RetryUrgency.CERTAIN : RetryUrgency.NONE);
    if (health.needs() == 0) {
      retry.reset();
      unrepaired.clear();
    }
    return yielding.isDue()
        || lifecycle.revision() != null
        || (quiet.needs() > 0 && retry.isDue(lifecycle.hasProposal()));
  }

  private void clearTheWay(DecisionInProgress deciding) {
    lifecycle.spoilProposal("the fleet has changed");
    lifecycle.dropStale(deciding);
    lifecycle.prepareSuccessor();
    judge();
  }

  /** Returns whether a plan with new moves was made. */
  private boolean plan(Searches searches, DecisionInProgress deciding) {
    // Taking back an unsafe move waits for nobody's approval.
    if (lifecycle.isGated()) {
      withdrawIfRevised(deciding);
    }
    Draft draft = quiet.needs() == 0 && !yielding.isDue() ? null : search(searches, deciding);
    if (draft != null) {
      unrepaired.explain(draft, retry.rounds, searches, deciding);
      if (draft.adds() || lifecycle.revision() != null) {
        Plan plan = draw(draft.repair(), deciding);
        if (lifecycle.isGated()) {
          lifecycle.propose(plan, deciding);
        } else {
          publish(plan, deciding);
        }
      }
    }
    withdrawIfRevised(deciding);
    return draft != null && draft.adds();
  }

  private @Nullable Draft search(Searches searches, DecisionInProgress deciding) {
    List<Draft> result = new ArrayList<>();
    Searches.guarded(() -> result.add(drafts.search(searches, quiet.heldJobs())), deciding);
    return result.isEmpty() ? null : result.get(0);
  }

  private void withdrawIfRevised(DecisionInProgress deciding) {
    if (lifecycle.revision() != null) {
      List<Repair> kept = new ArrayList<>();
      Searches.guarded(() -> kept.add(drafts.keptOnly()), deciding);
      if (kept.isEmpty()) {
        lifecycle.withdrawAll("its moves could not be verified");
        judge();
        kept.add(drafts.keptOnly());
      }
      publish(draw(kept.get(0), deciding), deciding);
    }
  }

  private Plan draw(Repair repair, DecisionInProgress deciding) {
    return lifecycle.draw(repair, explanations.cause(lifecycle.revision(), deciding), deciding);
  }

  private void publish(Plan plan, DecisionInProgress deciding) {
    lifecycle.publish(plan, deciding);
    judge();
  }

  private void planned(boolean adds, boolean cut, DecisionInProgress deciding) {
    judge();
    if (inventory.groups().anySoftBroken()) {
      yielding.searched(
          cut
              || quiet.isClosed()
              || moves.hasHolds()
              || !CooldownsAndBans.bans(context, inventory, moves).isEmpty(),
          deciding);
    }
    health.settle();
    if (health.needs() == 0) {
      retry.reset();
      return;
    }
    retry.searched(adds);
    retry.rounds.searched(advisor.isAtALoss());
    // These pass by themselves, so the search is worth repeating even in a silent fleet.
    if ((cut && retry.isFresh()) || unrepaired.isRestrained()) {
      retry.retryWith(RetryUrgency.DRIFT);
    }
  }

  private boolean wantsScaleIn(DecisionInProgress deciding) {
    advisor.update(lifecycle.isBusy(), deciding);
    boolean due = advisor.nextScaleIn(lifecycle.isBusy()) <= context.now();
    if (due) {
      advisor.pauseScaleIn();
    }
    return due;
  }

  /**
   * Returns the repair of the fleet as it stands, bound by no plan, cooldown or {@code holdFor}.
   */
  public Repair repairNow(Backstops backstops) {
    Repair repair = drafts.present(searches(backstops));
    String label = context.policy().survive();
    Problem repaired = label == null ? null : problems.snapshot().after(repair.moves());
    if (label == null
        || repaired == null
        || repaired.servers().stream().allMatch(server -> server.label(label) == null)) {
      return repair;
    }
    return repair.withSurvival(
        Solver.survival(repaired, label, context.policy().solveOptions(), Backstop.NEVER));
  }

  /** Returns what is broken and in no plan, with the latest search's reasons. */
  public List<Unresolved> unresolved() {
    return unrepaired.current();
  }

  /** Returns the servers to which a job is not to be moved for now, as a move there failed. */
  public List<String> bansOf(JobEntry job) {
    return CooldownsAndBans.bans(context, inventory, moves).stream()
        .filter(route -> route.job().equals(job))
        .map(Route::server)
        .toList();
  }

  public RetryState saveRetry() {
    return retry.save(quiet.deferred);
  }

  public @Nullable StateRecord saveReasons() {
    return unrepaired.save();
  }

  /** Restores the planner, once the inventory and the lifecycle are restored. */
  public void restore(Header header, SavedRecords saved) {
    judge();
    retry.restore(header.retry());
    quiet.deferred = header.retry().deferred();
    advisor.restore(header.advisor(), saved);
    yielding.restore(saved);
    unrepaired.restore(saved);
  }
}
