package dev.minmove.fleet.advice;

import dev.minmove.fleet.Searcher;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;
import java.util.List;
import java.util.Optional;

/** Scaling advice. Deterministic; all the searches of one call share the options' work limit. */
public final class Advice {
  private Advice() {}

  /**
   * Returns what a fleet without a full repair lacks, and the fewest servers that give it one.
   *
   * @param types what may be added; empty for the sizes and labels already in the fleet
   */
  public static ScaleOut scaleOut(
      Problem problem, SolveOptions options, List<ServerType> types, Searcher searcher) {
    List<ServerType> offered = types.isEmpty() ? ServerTypeCatalogue.typesIn(problem) : types;
    return new ScaleOutSearch(problem, offered, new AdviceWorkBudget(problem, options, searcher))
        .advise();
  }

  /**
   * Returns servers that a healthy fleet can do without, taking the cheapest to empty first, or
   * nothing if it needs them all.
   *
   * @param headroom the fraction of each resource that must stay free, from 0 to 1: over the
   *     servers that remain, and on each one that takes a job
   */
  public static Optional<ScaleIn> scaleIn(
      Problem problem, SolveOptions options, double headroom, Searcher searcher) {
    if (!(headroom >= 0 && headroom <= 1)) {
      throw new IllegalArgumentException("headroom is " + headroom + "; it must be from 0 to 1");
    }
    return new ScaleInSearch(problem, headroom, new AdviceWorkBudget(problem, options, searcher))
        .advise();
  }
}
