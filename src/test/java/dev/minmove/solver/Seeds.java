package dev.minmove.solver;

import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ArbitrarySupplier;

/**
 * Evenly spread seeds for {@link RandomProblems}, with no shrinking: a smaller one is no simpler.
 */
public final class Seeds implements ArbitrarySupplier<Long> {
  @Override
  public Arbitrary<Long> get() {
    return Arbitraries.randomValue(Random::nextLong);
  }
}
