package dev.minmove.solver.bound;

import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.BruteForce;
import dev.minmove.solver.Fleets;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class OverloadBoundTest {
  private static long bound(Instance instance, int server) {
    return OverloadBound.of(instance, server, new WorkBudget(Long.MAX_VALUE, Backstop.NEVER));
  }

  @Test
  void removesTheLargestJobFirst() {
    Problem problem =
        fleet().server("s", 10).job("a", 9).job("b", 2).job("c", 1).job("d", 1).problem();
    assertThat(bound(new Instance(problem), 0)).isEqualTo(1);
  }

  @Test
  void prefersTwoCheapJobsToOneDearOne() {
    Problem problem =
        fleet().server("s", 10).job("a", 8).costing(5).job("b", 3).job("c", 3).problem();
    assertThat(bound(new Instance(problem), 0)).isEqualTo(2);
  }

  @Test
  void countsAServerWithTooManyJobsToSearch() {
    Fleets fleet = fleet().server("s", 1000);
    for (int job = 1; job <= 100; job++) {
      fleet.job("j" + job, job);
    }
    // The 44 smallest add up to 990.
    assertThat(bound(new Instance(fleet.problem()), 0)).isEqualTo(56);
  }

  @Property(tries = 3000, seed = "1")
  void neverExceedsTheOptimum(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = RandomProblems.small(seed);
    Instance instance = new Instance(problem);
    long sum = IntStream.range(0, instance.servers()).mapToLong(s -> bound(instance, s)).sum();
    assertThat(sum).isLessThanOrEqualTo(BruteForce.optimum(problem).orElse(Long.MAX_VALUE));
  }
}
