package dev.minmove.solver.groups;

import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Group;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.explain.MoveBlockers;
import dev.minmove.solver.explain.UnresolvedReasons;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.rules.GroupLimit;
import dev.minmove.solver.rules.WayOfMoving;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.SerialStep;
import dev.minmove.solver.waves.WavePacker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Solves the problems in which some rule reaches beyond one server, or says how a job moves. */
public final class GroupedSolver {
  private GroupedSolver() {}

  /** Returns whether a problem has such a rule. */
  public static boolean isNeeded(Problem problem) {
    return problem.groups().stream()
            .anyMatch(group -> group.maxMoving() != null || changesTheSearch(group))
        || problem.jobs().stream().anyMatch(WayOfMoving::isChosen);
  }

  private static boolean changesTheSearch(Group group) {
    return group.together()
        || SoftGroups.canYield(group)
        || GroupLimit.of(group).stream().anyMatch(limit -> !limit.isPerServer());
  }

  /** Returns the best repair within the budget. */
  public static Repair solve(Problem problem, SolveOptions options, WorkBudget budget) {
    if (options.algorithm() != Algorithm.DEFAULT) {
      problem.groups().stream()
          .filter(GroupedSolver::changesTheSearch)
          .findFirst()
          .ifPresent(
              group -> {
                throw new IllegalArgumentException(
                    "the paper's algorithms cannot handle group "
                        + group.id()
                        + ", which is soft, together, or limited by a label; use the default algorithm");
              });
    }
    SoftGroups.Yielding found = SoftGroups.solve(problem, options, budget);
    Instance instance = found.instance();
    OrderedMoves moves = found.moves();
    // The steps have their waves already, within the limits.
    SolveOptions asTimed = options.withConcurrency(SolveOptions.UNLIMITED, SolveOptions.UNLIMITED);
    return new Repair(
            moves.status(found.cost()),
            found.cost(),
            moves.lowerBound(),
            budget.reproducingLimit(),
            WavePacker.pack(instance, asTimed, moves.steps()),
            found.repairs() ? List.of() : unresolved(instance, options, moves))
        .withRelaxed(List.copyOf(found.relaxed()));
  }

  static List<Unresolved> unresolved(Instance instance, SolveOptions options, OrderedMoves moves) {
    Mobility mobility = new Mobility(instance, options);
    IntFunction<@Nullable String> obstacle = job -> obstacle(mobility, job);
    List<Unresolved> unresolved =
        new ArrayList<>(UnresolvedReasons.list(instance, moves, obstacle));
    Problem problem = instance.problem();
    int[] end = SerialStep.endState(instance, moves.steps());
    MoveBlockers blockers =
        new MoveBlockers(instance, Ledger.at(instance, end), moves.ending(), obstacle);
    Map<String, String> hopeless =
        HopelessGroups.why(problem.servers(), problem.groups(), HopelessGroups.sizes(problem));
    for (Breaches.Breach breach : Breaches.of(problem, end)) {
      if (!breach.ofOneServer()) {
        Breaches.Member member =
            breach.members().stream()
                .filter(each -> mobility.whyItStays(each.number()) == null)
                .findFirst()
                .orElse(breach.members().get(0));
        String why = hopeless.get(breach.group());
        unresolved.add(
            Breaches.entry(
                breach,
                member,
                why != null
                    ? why
                    : blockers.of(member.number(), breach.limit(), end[member.number()])));
      }
    }
    return unresolved;
  }

  private static @Nullable String obstacle(Mobility mobility, int job) {
    String stays = mobility.whyItStays(job);
    return stays != null || mobility.company(job).size() == 1
        ? stays
        : mobility.tie(job) + ", and no server was found that can take them all";
  }
}
