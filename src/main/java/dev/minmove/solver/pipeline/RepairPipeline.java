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
    OrderedMoves solution =
        options.allowStops()
            ? pipeline.allowingStops()
            : LiveSearch.solve(instance, budget, pipeline::search);
    return solution.withSteps(
        Polish.finish(instance, solution.steps(), options.forecast(), budget));
  }

  private SearchOutcome search(Consumer<int[]> own) {
    Consumer<int[]> improved = own.andThen(listener);
    return options.algorithm() == Algorithm.DEFAULT
        ? DefaultSearch.search(instance, budget, improved)
        : new PaperSearch(instance, budget, improved).run(options.algorithm());
  }

  private OrderedMoves allowingStops() {
    SearchOutcome outcome = search(unused -> {});
    Ordering ordering = Ordering.of(instance, outcome.target());
    Polish.removeStops(ordering);
    // The other algorithms are there to be compared, so no more searches are added to their work.
    if (ordering.stops() > 0
        && options.algorithm() == Algorithm.DEFAULT
        && outcome.complete()
        && instance.cost(outcome.target()) == outcome.lowerBound()) {
      ordering = EqualCostSearch.fewerStops(ordering, outcome.lowerBound(), budget);
    }
    return new OrderedMoves(ordering.steps(), outcome.lowerBound(), Ending.of(outcome));
  }
}
