package dev.minmove.solver.live;

import static dev.minmove.solver.EndStates.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.EndStates;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.Repair;
import dev.minmove.solver.engine.DefaultSearch;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.polish.Polish;
import dev.minmove.solver.waves.Ordering;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EqualCostSearchTest {
  private static final long WORK = 5_000_000;

  @Test
  void removesStopsThatPolishingLeavesOnFleetsTooLargeForTheExactSearch() {
    long saved = 0;
    for (long seed = 0; seed < 150; seed++) {
      Problem problem =
          RandomProblems.of(seed, 9, 34, Set.of(RandomProblems.Feature.UNEQUAL_SERVERS));
      Instance instance = new Instance(problem);
      int[] target =
          DefaultSearch.search(instance, new WorkBudget(WORK, Backstop.NEVER), unused -> {})
              .target();
      Ordering polished = Ordering.of(instance, target);
      Polish.removeStops(polished);

      Repair repair = EndStates.solved(problem, OPTIONS.withWorkLimit(WORK));

      assertThat(repair.cost()).isEqualTo(instance.cost(target));
      assertThat(EndStates.stops(repair.moves())).isLessThanOrEqualTo(polished.stops());
      saved += polished.stops() - EndStates.stops(repair.moves());
    }
    assertThat(saved).isPositive();
  }
}
