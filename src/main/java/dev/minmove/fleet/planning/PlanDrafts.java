package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.fleet.planning.RepairAttempts.Attempt;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.solver.Group;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.verify.Verifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Joins the open moves and a search's new ones into one verified repair. Its bound and its status
 * are about the fleet as it stands, so that what bound the search cannot make them untrue.
 */
final class PlanDrafts {
  /**
   * A repair that has passed the verifier.
   *
   * @param adds whether it has moves besides the open ones
   * @param repairable whether a full repair is known for the fleet, were nothing to bind it
   */
  record Draft(Repair repair, boolean adds, boolean repairable) {}

  /** The verifier refused a repair. */
  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refused(String fault) {
      super(fault);
    }
  }

  private static final Repair NO_SEARCH = new Repair(Status.UNKNOWN, 0, 0, 0, List.of(), List.of());
  private static final int HALF = 50;
  private static final int ALL = 100;

  private final FleetContext context;
  private final Inventory inventory;
  private final MoveCommitments moves;
  private final Problems problems;
  private final Explanations explanations;

  PlanDrafts(
      FleetContext context,
      Inventory inventory,
      MoveCommitments moves,
      Problems problems,
      Explanations explanations) {
    this.context = context;
    this.inventory = inventory;
    this.moves = moves;
    this.problems = problems;
    this.explanations = explanations;
  }

  /**
   * Returns the open moves with the best repair of what they leave, in which the held jobs stay.
   */
  Draft search(Searches searches, Set<JobEntry> held) {
    boolean committed = carriesOver() || moves.hasHolds();
    Attempt attempt =
        new RepairAttempts(inventory, problems, context.policy(), searches)
            .loosenUntilRepaired(
                CooldownsAndBans.strictestFirst(context, inventory, moves, held), committed);
    boolean met = attempt.found().status().repairsEverything() && attempt.left() == 0;
    LoadGoal goal = met ? attempt.goal() : LoadGoal.CAPACITY;
    boolean unbound =
        !committed
            && attempt.restraints().equals(CooldownsAndBans.NONE)
            && goal.equals(attempt.goal());
    Repair free;
    if (unbound) {
      free = attempt.found();
    } else if (attempt.left() == 0 && attempt.moves().isEmpty()) {
      free = NO_SEARCH;
    } else {
      free = searches.solve(problems.unbound(goal), searches.share(options(), HALF));
    }
    return new Draft(
        join(attempt.moves(), attempt.found().relaxed(), free, searches.spent()),
        !attempt.moves().isEmpty(),
        attempt.left() == 0 || free.status().repairsEverything());
  }

  /**
   * Returns the repair of the fleet as it stands, bound by no plan, restraint or {@code holdFor}.
   */
  Repair present(Searches searches) {
    LoadGoal target = LoadGoal.of(context.policy());
    if (!target.equals(LoadGoal.CAPACITY)) {
      Repair repair = present(target, searches, HALF);
      if (repair.status().repairsEverything()) {
        return repair;
      }
    }
    return present(LoadGoal.CAPACITY, searches, ALL);
  }

  private Repair present(LoadGoal goal, Searches searches, int percent) {
    Problem problem = problems.present(goal);
    SolveOptions options = searches.share(context.policy().solveOptions(), percent);
    Repair repair = searches.solve(problem, options);
    Optional<String> fault = Verifier.findFault(problem, options, repair);
    if (fault.isPresent()) {
      throw new Refused(fault.get());
    }
    return repair;
  }

  /** Returns the open moves alone. */
  Repair keptOnly() {
    return join(List.of(), List.of(), NO_SEARCH, 0);
  }

  /** Returns why a proposal's moves are not safe in the fleet as it now stands, if they are not. */
  Optional<String> findFault(Plan proposal) {
    List<Move> planned = proposal.repair().moves();
    return fault(describe(planned, softGroupsOf(planned), NO_SEARCH, 0), options());
  }

  /** Returns what a plan that was made now would have to stand up to. */
  PlanClaim claim(Plan plan) {
    List<Move> planned = plan.repair().moves();
    Problem goal =
        plan.repair().status().repairsEverything()
            ? problems.unbound(LoadGoal.of(context.policy()), new Forecast(inventory, planned))
            : problems.unbound(LoadGoal.CAPACITY);
    Set<String> relaxed = new HashSet<>(plan.repair().relaxed());
    List<Group> kept =
        goal.groups().stream()
            .map(group -> relaxed.contains(group.id()) ? group.yielding() : group.withSoft(false))
            .toList();
    return new PlanClaim(plan, problems.real(planned), options(), goal.withGroups(kept));
  }

  /** New moves run beside the open ones if that is safe, and otherwise after them. */
  private Repair join(List<Move> added, List<String> relaxed, Repair free, long work) {
    Set<String> yielding = new TreeSet<>(relaxed);
    Set<String> mayYield = softGroupsOf(moves.open());
    if (!yielding.containsAll(mayYield)) {
      try {
        return arrange(added, yielding, free, work);
      } catch (Refused openMovesBreakASoftGroup) {
        yielding.addAll(mayYield);
      }
    }
    return arrange(added, yielding, free, work);
  }

  private Set<String> softGroupsOf(List<Move> planned) {
    Set<String> ids = new TreeSet<>();
    for (Move move : planned) {
      JobEntry job = inventory.job(move.job());
      if (job != null) {
        inventory.groups().of(job).stream()
            .filter(group -> group.group().soft())
            .forEach(group -> ids.add(group.id()));
      }
    }
    return ids;
  }

  private Repair arrange(List<Move> added, Set<String> yielding, Repair free, long work) {
    List<Move> open = moves.open();
    int ended = moves.wavesEnded();
    if (!open.isEmpty() && !added.isEmpty()) {
      Repair beside = describe(merge(open, added, ended), yielding, free, work);
      SolveOptions limits = context.policy().solveOptions().withAllowStops(true);
      if (fault(beside, limits).isEmpty()) {
        return beside;
      }
    }
    int last = open.isEmpty() ? 0 : Math.max(ended, open.get(open.size() - 1).wave());
    Repair after = describe(withRestartsDelayed(merge(open, added, last)), yielding, free, work);
    Optional<String> fault = fault(after, options());
    if (fault.isPresent()) {
      throw new Refused(fault.get());
    }
    return after;
  }

  /** A restart that counted on another job staying stopped now waits for the last wave. */
  private List<Move> withRestartsDelayed(List<Move> planned) {
    Set<Move> intruders = StoppedRoom.intruders(inventory, moves.holds(), planned);
    List<Move> delayed = new ArrayList<>(planned);
    int last = planned.isEmpty() ? 0 : planned.get(planned.size() - 1).wave();
    delayed.replaceAll(
        move ->
            intruders.contains(move) && RepairAttempts.isRestart(inventory, move)
                ? new Move(move.job(), null, move.to(), last, null)
                : move);
    delayed.sort(Comparator.comparingInt(Move::wave));
    return delayed;
  }

  private List<Move> merge(List<Move> open, List<Move> added, int delay) {
    List<Move> all = new ArrayList<>(open);
    for (Move move : added) {
      Integer stop = move.stopWave();
      if (stop != null) {
        JobEntry job = inventory.job(move.job());
        stop =
            job != null && job.isStopped() && !RepairAttempts.isGrouped(job) ? stop : stop + delay;
      }
      all.add(new Move(move.job(), move.from(), move.to(), move.wave() + delay, stop));
    }
    all.sort(Comparator.comparingInt(Move::wave));
    return all;
  }

  private Repair describe(List<Move> planned, Set<String> yielding, Repair free, long work) {
    long cost = 0;
    for (Move move : planned) {
      JobEntry job = inventory.job(move.job());
      cost += job == null ? 0 : job.rules().moveCost();
    }
    Forecast forecast = new Forecast(inventory, planned);
    List<Unresolved> unresolved = explanations.of(forecast, free);
    SortedSet<String> relaxed = forecast.brokenSoftGroups();
    relaxed.addAll(yielding);
    // A bound that rests on a group says nothing of a plan for which that group yields.
    long bound = free.relaxed().containsAll(relaxed) ? free.lowerBound() : 0;
    Status status =
        unresolved.isEmpty()
            ? (bound == cost ? Status.OPTIMAL : Status.FEASIBLE)
            : free.status() == Status.INFEASIBLE ? Status.INFEASIBLE : Status.UNKNOWN;
    return new Repair(status, cost, bound, work, planned, unresolved)
        .withRelaxed(List.copyOf(relaxed));
  }

  private Optional<String> fault(Repair repair, SolveOptions options) {
    Optional<String> fault = Verifier.findFault(problems.real(repair.moves()), options, repair);
    if (fault.isPresent()) {
      return fault;
    }
    Set<Move> intruders = StoppedRoom.intruders(inventory, moves.holds(), repair.moves());
    return repair.moves().stream()
        .filter(intruders::contains)
        .findFirst()
        .map(move -> "job " + move.job() + " would take a stopped job's room on " + move.to());
  }

  private boolean carriesOver() {
    return moves.openCount() > 0 || inventory.health().stoppedJobs() > 0;
  }

  /** Moves and stops that an earlier plan began stand, whatever the policy has become since. */
  private SolveOptions options() {
    SolveOptions options = context.policy().solveOptions();
    return carriesOver()
        ? options
            .withAllowStops(true)
            .withConcurrency(SolveOptions.UNLIMITED, SolveOptions.UNLIMITED)
        : options;
  }
}
