package dev.minmove.solver.groups;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.partial.Damage;
import dev.minmove.solver.pipeline.RepairPipeline;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.OrderedMoves.Ending;
import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/**
 * Repairs a fleet whose groups or jobs have rules on moving, taking every group as hard.
 *
 * <p>The plain search finds an end state for the bundles, and proves the bound. Its moves are then
 * put into waves under all the rules. Where that fails or needs extra moves, the search is asked
 * again with some of those moves ruled out; what it proves then does not count.
 */
final class GroupedSearch {
  /** With more ways to anchor the split bundles than this, only single changes are tried. */
  private static final int MOST_ANCHORINGS = 64;

  private static final int MOST_ALTERNATIVES = 24;

  private final Instance whole;
  private final SolveOptions options;
  private final WorkBudget budget;
  private final boolean anyRepairWillDo;
  private final Mobility mobility;
  private final List<Bundle> bundles;
  private final SeededRandom random;
  private List<SerialStep> best = List.of();
  private Damage left;
  private long bestCost;
  private long lowerBound;
  private Ending ending = Ending.NONE_FOUND;

  private GroupedSearch(
      Instance whole, SolveOptions options, WorkBudget budget, boolean anyRepairWillDo) {
    this.whole = whole;
    this.options = options;
    this.budget = budget;
    this.anyRepairWillDo = anyRepairWillDo;
    mobility = new Mobility(whole, options);
    bundles =
        mobility.bundles().stream().map(members -> Bundle.of(whole, members, mobility)).toList();
    random = budget.random(32);
    left = Damage.withBundles(whole, whole.homes(), mobility.bundles());
  }

  /** Returns the cheapest repair that it finds, as steps with their waves. */
  static OrderedMoves cheapest(Instance whole, SolveOptions options, WorkBudget budget) {
    return new GroupedSearch(whole, options, budget, false).run();
  }

  /** Returns the first full repair that it finds, or else as {@link #cheapest}. */
  static OrderedMoves first(Instance whole, SolveOptions options, WorkBudget budget) {
    return new GroupedSearch(whole, options, budget, true).run();
  }

  private OrderedMoves run() {
    if (left.isNone()) {
      return new OrderedMoves(List.of(), 0, Ending.REPAIRED);
    }
    if (bundles.stream().anyMatch(Bundle::isStuckApart)) {
      ending = Ending.NO_REPAIR;
    } else {
      searchAnchorings();
    }
    if (!left.isNone() && bundles.stream().anyMatch(Bundle::split)) {
      leaveSplitBundles();
    }
    return left.isNone()
        ? new OrderedMoves(best, Math.min(lowerBound, bestCost), Ending.REPAIRED)
        : new OrderedMoves(best, lowerBound, ending);
  }

  private void searchAnchorings() {
    List<int[]> anchorings = anchorings();
    boolean allTried = anchorings.size() == countAnchorings();
    boolean allImpossible = true;
    long leastOfAll = Long.MAX_VALUE;
    for (int i = 0; i < anchorings.size(); i++) {
      if (i > 0 && (settled() || budget.exhausted())) {
        return;
      }
      BundledFleet fleet = new BundledFleet(whole, mobility, bundles, anchorings.get(i));
      if (left.isNone() && fleet.gatheringCost() >= bestCost) {
        continue;
      }
      OrderedMoves found = search(fleet, fleet.instance(), optionsToProve(), Long.MAX_VALUE);
      boolean impossible =
          found.ending() == Ending.NO_REPAIR || found.ending() == Ending.NO_LIVE_REPAIR;
      long bound = fleet.gatheringCost() + found.lowerBound();
      if (i == 0) {
        lowerBound =
            Math.max(
                fleet.gatheringCost(),
                fleet.reachesEveryEndState() ? bound - fleet.overpriced() : 0);
      }
      follow(fleet, found);
      if (impossible && fleet.reachesEveryEndState()) {
        ending = found.ending();
        return;
      }
      if (found.ending() == Ending.REPAIRED || found.ending() == Ending.NONE_FOUND_LIVE) {
        ending = found.ending() == Ending.REPAIRED ? Ending.NO_ORDER_FOUND : found.ending();
      }
      allImpossible &= impossible;
      leastOfAll = impossible ? leastOfAll : Math.min(leastOfAll, bound);
    }
    if (allTried && allImpossible && !left.isNone()) {
      ending = Ending.NO_REPAIR;
    } else if (allTried) {
      lowerBound = Math.max(lowerBound, leastOfAll);
    }
  }

  /** A split bundle is not where the search takes it to be, so it can prove nothing about order. */
  private SolveOptions optionsToProve() {
    return bundles.stream().anyMatch(Bundle::split) ? options.withAllowStops(true) : options;
  }

  private boolean settled() {
    return left.isNone() && (anyRepairWillDo || bestCost <= lowerBound);
  }

  private long countAnchorings() {
    long count = 1;
    for (Bundle bundle : bundles) {
      count = Math.min(Integer.MAX_VALUE, count * Math.max(1, bundle.anchors().size()));
    }
    return count;
  }

  /** The first has each bundle on its cheapest anchor. */
  private List<int[]> anchorings() {
    boolean all = countAnchorings() <= MOST_ANCHORINGS;
    List<int[]> anchorings = new ArrayList<>(List.of(new int[bundles.size()]));
    for (int bundle = 0; bundle < bundles.size() && anchorings.size() < MOST_ANCHORINGS; bundle++) {
      for (int[] base : List.copyOf(all ? anchorings : anchorings.subList(0, 1))) {
        for (int anchor = 1; anchor < bundles.get(bundle).anchors().size(); anchor++) {
          int[] changed = base.clone();
          changed[bundle] = anchor;
          anchorings.add(changed);
        }
      }
    }
    return anchorings;
  }

  private OrderedMoves search(BundledFleet fleet, Instance instance, SolveOptions how, long most) {
    budget.spend(100L * whole.jobs());
    SolveOptions forBundles = how.withForecast(fleet.forecast(how.forecast()));
    WorkBudget stage = budget.stage(0, most);
    return RepairPipeline.run(
        instance,
        forBundles,
        stage,
        unused -> {
          if (anyRepairWillDo && how.allowStops()) {
            stage.giveUp();
          }
        });
  }

  /** Puts the moves into waves, and looks for others if they cost more that way or get stuck. */
  private void follow(BundledFleet fleet, OrderedMoves found) {
    List<Leg> legs = fleet.legs(found.steps());
    List<Leg> stuck = offer(legs);
    boolean full = found.ending() == Ending.REPAIRED;
    long promised = fleet.gatheringCost() + SerialStep.cost(fleet.instance(), found.steps());
    BooleanSupplier enough =
        () -> full ? left.isNone() && (anyRepairWillDo || bestCost <= promised) : stuck.isEmpty();
    if (!enough.getAsBoolean() && !left.isNone()) {
      // A live order suits every rule on moving. It is sought even when the budget is spent.
      WorkBudget spare = budget.stage(smallSearch(), smallSearch());
      SolveOptions live = options.withAllowStops(false).withForecast(null);
      offer(fleet.legs(RepairPipeline.run(fleet.instance(), live, spare, unused -> {}).steps()));
    }
    List<Job> jobs = new ArrayList<>(fleet.instance().problem().jobs());
    List<Leg> suspects = stuck.isEmpty() ? legs : stuck;
    for (int round = 0;
        round < (full ? MOST_ALTERNATIVES : 2)
            && !enough.getAsBoolean()
            && !suspects.isEmpty()
            && !budget.exhausted();
        round++) {
      ruleOut(jobs, full ? List.of(suspects.get(random.below(suspects.size()))) : suspects);
      Instance narrowed = fleet.instance().derive(fleet.instance().problem().withJobs(jobs));
      OrderedMoves other = search(fleet, narrowed, options, smallSearch());
      List<Leg> otherLegs = fleet.legs(other.steps());
      List<Leg> otherStuck = offer(otherLegs);
      suspects = otherStuck.isEmpty() ? otherLegs : otherStuck;
      if (full && other.ending() != Ending.REPAIRED) {
        jobs = new ArrayList<>(fleet.instance().problem().jobs());
        suspects = stuck.isEmpty() ? legs : stuck;
      }
    }
  }

  private long smallSearch() {
    return 1_000_000 + 300L * whole.jobs();
  }

  /** Pins the jobs of some legs, and so makes the search find a way without them. */
  private void ruleOut(List<Job> jobs, List<Leg> legs) {
    Set<String> ids = new HashSet<>();
    legs.forEach(leg -> ids.add(whole.problem().jobs().get(leg.leader()).id()));
    jobs.replaceAll(job -> ids.contains(job.id()) ? job.withPinned(true) : job);
  }

  /** Repairs what it can with the members of split bundles left where they are. */
  private void leaveSplitBundles() {
    Set<Integer> stuckApart = new TreeSet<>();
    Set<Integer> split = new TreeSet<>();
    for (Bundle bundle : bundles) {
      if (bundle.split()) {
        split.addAll(bundle.members());
      }
      if (bundle.isStuckApart()) {
        stuckApart.addAll(bundle.members());
      }
    }
    Problem frozen = frozen(stuckApart.isEmpty() ? split : stuckApart);
    OrderedMoves rest =
        new GroupedSearch(new Instance(frozen), options, budget, anyRepairWillDo).run();
    keepIfBetter(rest.steps());
  }

  private Problem frozen(Set<Integer> members) {
    List<Job> jobs = new ArrayList<>(whole.problem().jobs());
    Set<String> ties = new HashSet<>();
    for (int job : members) {
      Job given = jobs.get(job);
      ties.addAll(given.groups());
      // A pin does not hold a job that has no place; a label that no server can have does.
      jobs.set(
          job,
          given.server() != null
              ? given.withPinned(true)
              : given.withRequiresAny(Map.of(Server.ID_LABEL, List.of(""))));
    }
    return new Problem(
        whole.problem().servers(),
        jobs,
        whole.problem().groups().stream()
            .map(group -> ties.contains(group.id()) ? group.withTogether(false) : group)
            .toList());
  }

  /** Returns the legs for which no wave was found. */
  private List<Leg> offer(List<Leg> legs) {
    LegScheduler.Schedule schedule = LegScheduler.schedule(whole, options, mobility, legs, budget);
    keepIfBetter(schedule.steps());
    return schedule.stuck();
  }

  private void keepIfBetter(List<SerialStep> steps) {
    Damage damage =
        Damage.withBundles(whole, SerialStep.endState(whole, steps), mobility.bundles());
    long cost = SerialStep.cost(whole, steps);
    int order = damage.compareTo(left);
    if (order < 0 || (order == 0 && cost < bestCost)) {
      best = steps;
      left = damage;
      bestCost = cost;
    }
  }
}
