package dev.minmove.solver.pipeline;

import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.engine.DefaultSearch;
import dev.minmove.solver.live.LivePartialRepair;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.partial.Damage;
import dev.minmove.solver.partial.PartialRepair;
import dev.minmove.solver.polish.Polish;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.SerialStep;
import java.util.List;
import java.util.stream.Stream;

/**
 * Plans where no full repair was found. It asks what a second plan for the result would do, and
 * takes that in, until the answer is nothing or the budget is spent.
 */
final class PartialPlanner {
  /** Making a plan cheaper or shorter may open a way to more relief, and so on for ever. */
  private static final int MOST_TIDYING = 4;

  private final Instance instance;
  private final SolveOptions options;
  private final WorkBudget budget;

  PartialPlanner(Instance instance, SolveOptions options, WorkBudget budget) {
    this.instance = instance;
    this.options = options;
    this.budget = budget;
  }

  /**
   * Returns steps that stop jobs where they must. Takes a harmless assignment to do better than.
   */
  List<SerialStep> allowingStops(int[] known) {
    PartialRepair best = search(instance, known);
    for (int round = 1; ; round++) {
      boolean spent = budget.exhausted();
      cheapen(best);
      Ordering ordering = Ordering.of(instance, best.target());
      Polish.removeStops(ordering);
      List<SerialStep> steps =
          Polish.finish(instance, ordering.steps(), options.forecast(), budget);
      if (best.leastDamage()) {
        return steps;
      }
      Damage before = best.damage();
      best.offer(relieveFurther(SerialStep.endState(instance, steps)));
      if (best.damage().compareTo(before) == 0) {
        return steps;
      }
      if (spent || round == MOST_TIDYING) {
        return Polish.timed(instance, Ordering.of(instance, best.target()).steps());
      }
      best.refine();
    }
  }

  private int[] relieveFurther(int[] start) {
    for (int[] target = start; ; ) {
      PartialRepair more = search(instance.startingAt(target), target);
      if (more.cost() == 0 || more.leastDamage() || budget.exhausted()) {
        return more.target();
      }
      target = more.target();
    }
  }

  /** Returns live steps. Takes some to do better than. */
  List<SerialStep> liveOnly(List<SerialStep> known) {
    List<SerialStep> steps = LivePartialRepair.better(instance, known, live(instance));
    for (int round = 1; !steps.isEmpty(); round++) {
      boolean spent = budget.exhausted();
      if (round <= MOST_TIDYING) {
        steps = Polish.finish(instance, steps, options.forecast(), budget);
      }
      List<SerialStep> more = live(instance.startingAt(SerialStep.endState(instance, steps)));

      if (more.isEmpty()) {
        break;
      }
      steps = join(steps, more);
      if (spent) {
        break;
      }
    }
    return steps;
  }

  private List<SerialStep> live(Instance from) {
    PartialRepair best = new PartialRepair(from, budget);
    best.search();
    cheapen(best);
    List<SerialStep> steps = LivePartialRepair.towards(from, best.target(), budget);
    return Damage.of(from, SerialStep.endState(from, steps)).isNone() ? List.of() : steps;
  }

  /** A job that both lists move goes straight to its last place, if that needs no stop. */
  private List<SerialStep> join(List<SerialStep> first, List<SerialStep> second) {
    List<SerialStep> steps =
        Stream.concat(first.stream(), second.stream())
            .map(step -> SerialStep.move(step.job(), step.from(), step.to()))
            .toList();
    if (SerialStep.parksAJob(steps)) {
      Ordering direct = Ordering.of(instance, SerialStep.endState(instance, steps));
      return direct.stops() == 0 ? direct.steps() : steps;
    }
    return steps;
  }

  /**
   * A full repair can turn up here only once the budget is spent. It is passed over, as a longer
   * run might never see it, and a longer limit is never to give a worse answer.
   */
  private PartialRepair search(Instance from, int[] known) {
    PartialRepair best = new PartialRepair(from, budget);
    best.search();
    if (best.damage().isNone()) {
      best = new PartialRepair(from, budget);
    }
    best.offer(known);
    return best;
  }

  private void cheapen(PartialRepair best) {
    if (!best.leastCost() && best.cost() > 0 && !best.damage().isNone()) {
      best.offer(DefaultSearch.cheapen(best.instance(), best.target(), budget));
    }
  }
}
