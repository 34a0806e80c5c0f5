package dev.minmove.solver.groups;

import static java.util.Objects.requireNonNull;

import dev.minmove.solver.Group;
import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.partial.Damage;
import dev.minmove.solver.rules.Together;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.OrderedMoves.Ending;
import dev.minmove.solver.waves.SerialStep;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the soft groups that yield: none if a full repair keeps them all, and otherwise as few as
 * it can find.
 *
 * <p>Each choice is tried by a search that stops at its first repair, or at a cap. While a choice
 * that yields less is neither found to work nor ruled out, all is tried again with a higher cap.
 * Only then is the rest of the work spent on the cost.
 */
final class SoftGroups {
  /** A repair of the fleet in which some groups yield. */
  record Yielding(SortedSet<String> relaxed, Instance instance, OrderedMoves moves) {
    boolean repairs() {
      return moves.ending() == Ending.REPAIRED;
    }

    boolean isRuledOut() {
      return moves.ending() == Ending.NO_REPAIR || moves.ending() == Ending.NO_LIVE_REPAIR;
    }

    long cost() {
      return SerialStep.cost(instance, moves.steps());
    }
  }

  /** Up to this many choices of one size are all tried, which makes the size the least. */
  private static final int MOST_CHOICES = 200;

  /** Beyond this cap a choice counts as hopeless, or a search without limit would never end. */
  private static final long HIGHEST_CAP = 1L << 34;

  private final Problem problem;
  private final SolveOptions options;
  private final WorkBudget budget;
  private final SortedSet<String> soft = new TreeSet<>();
  private final Set<Set<String>> ruledOut = new HashSet<>();
  private long cap;
  private boolean undecided;
  private @Nullable Yielding best;

  private SoftGroups(Problem problem, SolveOptions options, WorkBudget budget) {
    this.problem = problem;
    this.options = options;
    this.budget = budget;
    problem.groups().stream().filter(SoftGroups::canYield).forEach(group -> soft.add(group.id()));
    cap = 1_000_000 + 400L * problem.jobs().size();
  }

  static boolean canYield(Group group) {
    return group.soft() && (group.together() || !group.maxPer().isEmpty());
  }

  /** Returns a problem in which these groups keep only their limit on moving. */
  static Problem relax(Problem problem, Set<String> ids) {
    return ids.isEmpty()
        ? problem
        : problem.withGroups(
            problem.groups().stream()
                .map(group -> ids.contains(group.id()) ? group.yielding() : group)
                .toList());
  }

  static Yielding solve(Problem problem, SolveOptions options, WorkBudget budget) {
    SoftGroups search = new SoftGroups(problem, options, budget);
    return search.soft.isEmpty() ? search.cheapest(new TreeSet<>()) : search.solve();
  }

  private Yielding solve() {
    SortedSet<String> hopeless = new TreeSet<>(soft);
    hopeless.retainAll(HopelessGroups.of(problem));
    while (true) {
      undecided = false;
      Yielding strict = attempt(hopeless);
      if (!strict.repairs()) {
        Yielding loose = best != null ? best : attempt(soft);
        if (loose.repairs()) {
          narrow(hopeless);
        } else if (loose.isRuledOut() || budget.exhausted() || cap >= HIGHEST_CAP) {
          return betterPartial(strict, loose);
        }
      }
      if (best != null
          && (strict.repairs() || !undecided || budget.exhausted() || cap >= HIGHEST_CAP)) {
        Yielding first = best;
        Yielding cheaper = cheapest(first.relaxed());
        return cheaper.repairs() && cheaper.cost() <= first.cost() ? cheaper : first;
      }
      cap *= 4;
    }
  }

  private Yielding cheapest(SortedSet<String> relaxed) {
    Instance instance = new Instance(relax(problem, relaxed));
    return new Yielding(relaxed, instance, GroupedSearch.cheapest(instance, options, budget));
  }

  private Yielding attempt(SortedSet<String> relaxed) {
    Instance instance = new Instance(relax(problem, relaxed));
    budget.spend(100L * instance.jobs());
    Yielding tried =
        new Yielding(
            relaxed, instance, GroupedSearch.first(instance, options, budget.stage(0, cap)));
    if (tried.repairs() && (best == null || relaxed.size() < best.relaxed().size())) {
      best = tried;
    } else if (tried.isRuledOut()) {
      ruledOut.add(relaxed);
    }
    undecided |=
        !tried.repairs() && !tried.isRuledOut() && tried.moves().ending() != Ending.NO_ORDER_FOUND;
    return tried;
  }

  private boolean works(SortedSet<String> relaxed) {
    return !budget.exhausted()
        && ruledOut.stream().noneMatch(more -> more.containsAll(relaxed))
        && attempt(relaxed).repairs();
  }

  private SortedSet<String> yielding() {
    return requireNonNull(best).relaxed();
  }

  private void narrow(SortedSet<String> hopeless) {
    Yielding found = requireNonNull(best);
    best = withoutUntouched(found);
    SortedSet<String> broken = brokenBy(found);
    if (broken.size() < yielding().size()) {
      works(broken);
    }
    keepAgain(yielding().stream().filter(id -> !hopeless.contains(id)).toList());
    List<String> open = soft.stream().filter(id -> !hopeless.contains(id)).toList();
    boolean fewer = true;
    while (fewer) {
      int size = yielding().size() - hopeless.size() - 1;
      fewer =
          size > 0 && choices(open.size(), size) <= MOST_CHOICES && anyChoice(hopeless, open, size);
    }
  }

  /** Makes groups hard again, all at once if that works and otherwise by halves. */
  private void keepAgain(List<String> ids) {
    SortedSet<String> relaxed = new TreeSet<>(yielding());
    relaxed.removeAll(new HashSet<>(ids));
    if (!ids.isEmpty() && !budget.exhausted() && !works(relaxed) && ids.size() > 1) {
      keepAgain(ids.subList(0, ids.size() / 2));
      keepAgain(ids.subList(ids.size() / 2, ids.size()));
    }
  }

  private boolean anyChoice(SortedSet<String> chosen, List<String> open, int more) {
    if (more == 0) {
      return works(chosen);
    }
    for (int i = 0; i + more <= open.size(); i++) {
      SortedSet<String> with = new TreeSet<>(chosen);
      with.add(open.get(i));
      if (anyChoice(with, open.subList(i + 1, open.size()), more - 1)) {
        return true;
      }
    }
    return false;
  }

  private static double choices(int among, int size) {
    double count = 1;
    for (int i = 0; i < size; i++) {
      count *= (among - i) / (i + 1.0);
    }
    return count;
  }

  /** Returns the yielding groups that a repair leaves broken. */
  private SortedSet<String> brokenBy(Yielding repair) {
    SortedSet<String> broken = new TreeSet<>();
    Breaches.of(problem, SerialStep.endState(repair.instance(), repair.moves().steps()))
        .forEach(breach -> broken.add(breach.group()));
    broken.retainAll(repair.relaxed());
    return broken;
  }

  /** A group that is whole at the end, and none of whose members moves, has not yielded. */
  private Yielding withoutUntouched(Yielding repair) {
    SortedSet<String> relaxed = brokenBy(repair);
    repair.moves().steps().forEach(step -> relaxed.addAll(problem.jobs().get(step.job()).groups()));
    relaxed.retainAll(repair.relaxed());
    return new Yielding(relaxed, new Instance(relax(problem, relaxed)), repair.moves());
  }

  /** Without a full repair, groups yield only if that mends something else. */
  private Yielding betterPartial(Yielding strict, Yielding loose) {
    Damage keeping = damage(loose.instance(), strict);
    Damage yielding = damage(loose.instance(), loose);
    if (yielding.compareTo(keeping) < 0) {
      return withoutUntouched(loose);
    }
    OrderedMoves moves = strict.moves();
    Ending ending = loose.isRuledOut() ? loose.moves().ending() : moves.ending();
    // That the groups cannot be kept proves nothing while a repair without them may exist.
    boolean unproved = strict.isRuledOut() && !loose.isRuledOut();
    return new Yielding(
        strict.relaxed(),
        strict.instance(),
        new OrderedMoves(moves.steps(), moves.lowerBound(), unproved ? Ending.NONE_FOUND : ending));
  }

  private static Damage damage(Instance judged, Yielding repair) {
    return Damage.withBundles(
        judged,
        SerialStep.endState(judged, repair.moves().steps()),
        Together.bundles(judged.problem()));
  }
}
