package dev.minmove.solver.live;

import dev.minmove.solver.local.OrderedRelief;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.partial.Damage;
import dev.minmove.solver.polish.Polish;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.SerialStep;
import java.util.List;

/** Gets as close to a partial repair as live moves can. */
public final class LivePartialRepair {
  private static final long WORK_ON_CHAINS = 2_000_000;
  private static final long WORK_ON_CHAINS_PER_JOB = 500;

  private LivePartialRepair() {}

  /** Returns live steps. If the way to the target needs a stop, it tries other ways too. */
  public static List<SerialStep> towards(Instance instance, int[] target, WorkBudget budget) {
    Ordering ordering = Ordering.of(instance, target);
    budget.spend(ordering.work() + Polish.removeStops(ordering));
    if (ordering.stops() == 0) {
      return ordering.steps();
    }
    Ordering greedy = Ordering.of(instance, OrderedRelief.of(instance, 0, 0, budget).servers());
    List<SerialStep> best = better(instance, List.of(), follow(greedy, budget));
    return better(instance, best, follow(ordering, budget));
  }

  private static List<SerialStep> follow(Ordering ordering, WorkBudget budget) {
    Instance instance = ordering.routes().instance();
    LiveMoveTrail trail = new LiveMoveTrail(instance);
    budget.spend(6L * instance.jobs() + Parking.follow(trail, ordering.stepsWithStopsFirst()));
    trail.dropNeedlessMoves();
    new ChainBuilder(trail, budget)
        .repair(WORK_ON_CHAINS + WORK_ON_CHAINS_PER_JOB * instance.jobs());
    trail.dropNeedlessMoves();
    return trail.plan().steps();
  }

  /** Returns the steps that leave less damage, or else the cheaper; of equals, the first. */
  public static List<SerialStep> better(
      Instance instance, List<SerialStep> first, List<SerialStep> second) {
    int order =
        Damage.of(instance, SerialStep.endState(instance, second))
            .compareTo(Damage.of(instance, SerialStep.endState(instance, first)));
    boolean cheaper = SerialStep.cost(instance, second) < SerialStep.cost(instance, first);
    return order < 0 || (order == 0 && cheaper) ? second : first;
  }
}
