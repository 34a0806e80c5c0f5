package dev.minmove.solver.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.BruteForce;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.model.Incumbent;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Branch and price with no help from the other searches. */
class BranchAndPriceTest {
  @Property(tries = 3000, seed = "3")
  void reachesTheOptimumAndNoBoundOnTheWayExceedsIt(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = RandomProblems.small(seed);
    Instance instance = new Instance(problem);
    Assume.that(pinsAreLegal(problem));
    long optimum = BruteForce.optimum(problem).orElse(Incumbent.NONE);
    WorkBudget budget = new WorkBudget(100_000_000, Backstop.NEVER);
    Incumbent incumbent = new Incumbent(instance, budget, unused -> {});
    BranchAndPrice proof = new BranchAndPrice(instance, incumbent, budget);
    while (!incumbent.settled() && !budget.exhausted()) {
      proof.advance();
      assertThat(incumbent.lowerBound()).as("%s", problem).isLessThanOrEqualTo(optimum);
    }
    assertThat(incumbent.cost()).as("%s", problem).isEqualTo(optimum);
    assertThat(incumbent.lowerBound()).as("%s", problem).isEqualTo(optimum);
  }

  static boolean pinsAreLegal(Problem problem) {
    List<Job> pinned =
        problem.jobs().stream().filter(j -> j.pinned() && j.server() != null).toList();
    return BruteForce.optimum(new Problem(problem.servers(), pinned)).isPresent();
  }
}
