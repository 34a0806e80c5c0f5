package dev.minmove.fleet.advice;

import dev.minmove.fleet.Searcher;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Scaling advice. Deterministic; all the searches of one call share the options' work limit. */
public final class Advice {
  private Advice() {}

  /** As below, for a fleet that need not survive a loss. */
  public static ScaleOut scaleOut(
      Problem problem, SolveOptions options, List<ServerType> types, Searcher searcher) {
    return scaleOut(problem, options, types, null, searcher);
  }

  /**
   * Returns what a fleet without a full repair lacks, and the fewest servers that give it one.
   *
   * @param types what may be added; empty for the kinds of server already in the fleet
   * @param survive a label of which the fleet must then be able to lose any one value, or null
   */
  public static ScaleOut scaleOut(
      Problem problem,
      SolveOptions options,
      List<ServerType> types,
      @Nullable String survive,
      Searcher searcher) {
    List<ServerType> offered = types.isEmpty() ? ServerTypeCatalogue.typesIn(problem) : types;
    // Nobody needs to buy a server for a rule that yields.
    Problem firm =
        problem.withGroups(
            problem.groups().stream()
                .map(group -> group.soft() ? group.yielding() : group)
                .toList());
    AdviceWorkBudget allowance = new AdviceWorkBudget(firm, options, searcher);
    ScaleOut toRepair = new ScaleOutSearch(firm, offered, allowance).advise();
    return new ScaleOutAcrossRacks(firm, offered, survive, allowance).refine(toRepair);
  }

  /** As below, for a fleet that need not survive a loss. */
  public static Optional<ScaleIn> scaleIn(
      Problem problem, SolveOptions options, double headroom, Searcher searcher) {
    return scaleIn(problem, options, headroom, null, searcher);
  }

  /**
   * Returns servers that a healthy fleet can do without, taking the cheapest to empty first, or
   * nothing if it needs them all.
   *
   * @param headroom the fraction of each resource that must stay free, from 0 to 1: over the
   *     servers that remain, and on each one that takes a job
   * @param survive a label of which the fleet must still be able to lose any one value, or null
   */
  public static Optional<ScaleIn> scaleIn(
      Problem problem,
      SolveOptions options,
      double headroom,
      @Nullable String survive,
      Searcher searcher) {
    if (!(headroom >= 0 && headroom <= 1)) {
      throw new IllegalArgumentException("headroom is " + headroom + "; it must be from 0 to 1");
    }
    return new ScaleInSearch(
            problem, headroom, survive, new AdviceWorkBudget(problem, options, searcher))
        .advise();
  }
}
