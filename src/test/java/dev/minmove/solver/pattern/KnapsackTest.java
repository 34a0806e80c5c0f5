package dev.minmove.solver.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The knapsack, and with it both of its tables, against a list of every pattern. */
class KnapsackTest {
  @Property(tries = 2000, seed = "4")
  void findsTheBestPatternAtAnyPricesAndUnderAnyBranch(@ForAll(supplier = Seeds.class) long seed) {
    Problem given = RandomProblems.upTo(seed, 4, 9);
    Assume.that(BranchAndPriceTest.pinsAreLegal(given));
    Instance instance = new Instance(given);
    WorkBudget budget = new WorkBudget(Long.MAX_VALUE, Backstop.NEVER);

    Subproblem problem = new Subproblem(instance);
    Random random = new Random(seed);
    Prices prices = new Prices(problem);
    BranchLimits limits = new BranchLimits(problem);
    Branch branch = null;
    for (int kind = 0; kind < problem.kinds().count(); kind++) {
      prices.set(kind, Math.max(0, 4 * random.nextDouble() - 1));
      if (random.nextInt(4) == 0) {
        int least = random.nextInt(2);
        branch =
            new Branch(
                branch, random.nextInt(problem.servers()), kind, least, least + random.nextInt(2));
      }
    }
    limits.follow(branch);
    Knapsack knapsack = new Knapsack(problem, prices, limits, budget);
    knapsack.prepare();
    for (int server = 0; server < problem.servers(); server++) {
      Pattern found = knapsack.solve(server, null);
      long best = bestGain(problem, prices, limits, server, new int[problem.kinds().count()], 0);
      assertThat(found == null ? Long.MIN_VALUE : prices.gain(found)).isEqualTo(best);
      if (found != null) {
        assertThat(knapsack.ceiling()).isEqualTo(best);
        assertThat(found.isLegal() && limits.allows(found)).isTrue();
      }
    }
  }

  private static long bestGain(
      Subproblem problem, Prices prices, BranchLimits limits, int server, int[] changes, int kind) {
    if (kind == changes.length) {
      Pattern pattern = new Pattern(problem, server, Sorting.range(kind), changes);
      return pattern.isLegal() ? prices.gain(pattern) : Long.MIN_VALUE;
    }
    long best = Long.MIN_VALUE;
    for (int count = limits.least(kind); count <= limits.most(kind); count++) {
      changes[kind] = count - limits.own(kind);
      best = Math.max(best, bestGain(problem, prices, limits, server, changes, kind + 1));
    }
    return best;
  }
}
