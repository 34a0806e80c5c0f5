package dev.minmove.solver.pipeline;

import dev.minmove.solver.Algorithm;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.engine.DefaultSearch;
import dev.minmove.solver.live.EqualCostSearch;
import dev.minmove.solver.live.LiveSearch;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SearchOutcome;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.paper.PaperSearch;
import dev.minmove.solver.polish.Polish;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.OrderedMoves.Ending;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.SerialStep;
import java.util.List;
import java.util.function.Consumer;

/** From an instance to moves in a safe order. */
public final class RepairPipeline {
  private final Instance instance;
  private final SolveOptions options;
  private final WorkBudget budget;
  private final Consumer<int[]> listener;

  private RepairPipeline(
      Instance instance, SolveOptions options, WorkBudget budget, Consumer<int[]> listener) {
    this.listener = listener;
    this.instance = instance;
    this.options = options;
    this.budget = budget;
  }

  /**
   * Returns the best repair that the budget allows. The options' own work limit is not read.
   *
   * @param improved is told of each full end state that is cheaper than those before
   */
  public static OrderedMoves run(
      Instance instance, SolveOptions options, WorkBudget budget, Consumer<int[]> improved) {
    RepairPipeline pipeline = new RepairPipeline(instance, options, budget, improved);
    return options.allowStops() ? pipeline.allowingStops() : pipeline.liveOnly();
  }

  private SearchOutcome search(Consumer<int[]> own) {
    Consumer<int[]> improved = own.andThen(listener);
    return options.algorithm() == Algorithm.DEFAULT
        ? DefaultSearch.search(instance, budget, improved)
        : new PaperSearch(instance, budget, improved).run(options.algorithm());
  }

  private OrderedMoves allowingStops() {
    SearchOutcome outcome = search(unused -> {});
    if (!outcome.complete()) {
      List<SerialStep> steps =
          new PartialPlanner(instance, options, budget)
              .allowingStops(outcome.infeasible() ? instance.homes() : outcome.target());
      return new OrderedMoves(steps, outcome.lowerBound(), Ending.of(outcome));
    }
    Ordering ordering = Ordering.of(instance, outcome.target());
    Polish.removeStops(ordering);
    // The other algorithms are there to be compared, so no more searches are added to their work.
    if (ordering.stops() > 0
        && options.algorithm() == Algorithm.DEFAULT
        && instance.cost(outcome.target()) == outcome.lowerBound()) {
      ordering = EqualCostSearch.fewerStops(ordering, outcome.lowerBound(), budget);
    }
    return polished(new OrderedMoves(ordering.steps(), outcome.lowerBound(), Ending.REPAIRED));
  }

  private OrderedMoves liveOnly() {
    OrderedMoves found = LiveSearch.solve(instance, budget, this::search);
    if (found.ending() == Ending.REPAIRED) {
      return polished(found);
    }
    // After a proof it starts afresh, as the search for a second plan would.
    boolean proved = found.ending() == Ending.NO_REPAIR || found.ending() == Ending.NO_LIVE_REPAIR;
    return found.withSteps(
        new PartialPlanner(instance, options, budget).liveOnly(proved ? List.of() : found.steps()));
  }

  private OrderedMoves polished(OrderedMoves moves) {
    return moves.withSteps(Polish.finish(instance, moves.steps(), options.forecast(), budget));
  }
}
