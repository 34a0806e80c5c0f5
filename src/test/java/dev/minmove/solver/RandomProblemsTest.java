package dev.minmove.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RandomProblemsTest {
  /** A property over problems that were all healthy, or all hopeless, would show nothing. */
  @Test
  void coverHealthyHardAndImpossibleFleets() {
    List<OptionalLong> optima =
        LongStream.range(0, 400).mapToObj(RandomProblems::small).map(BruteForce::optimum).toList();
    assertThat(optima).filteredOn(OptionalLong::isEmpty).hasSizeBetween(20, 100);
    assertThat(optima).filteredOn(cost -> cost.orElse(1) == 0).hasSizeBetween(10, 120);
    assertThat(optima).filteredOn(cost -> cost.orElse(0) >= 2).hasSizeGreaterThan(130);
  }
}
