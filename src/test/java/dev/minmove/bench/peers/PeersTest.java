package dev.minmove.bench.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Fleets;
import dev.minmove.solver.Problem;
import dev.minmove.solver.RandomProblems;
import dev.minmove.solver.RandomProblems.Feature;
import dev.minmove.solver.Seeds;
import dev.minmove.solver.paper.PaperProblems;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PeersTest {
  private static final Duration AMPLE = Duration.ofSeconds(60);

  /** Beyond the reach of brute force. CP-SAT refuses amounts whose sums could overflow. */
  @Property(tries = 80, seed = "1")
  void cpSatAndTheEngineProveTheSameAnswer(@ForAll(supplier = Seeds.class) long seed) {
    Random random = new Random(seed);
    Set<Feature> features = EnumSet.allOf(Feature.class);
    features.removeIf(feature -> feature == Feature.HUGE_AMOUNTS || random.nextInt(3) > 0);
    Problem problem =
        RandomProblems.of(seed, 3 + random.nextInt(5), 12 + random.nextInt(9), features);
    Peer.Answer reference = new CpSatPeer(1).solve(problem, Duration.ofSeconds(10));
    Assume.that(reference.proved());
    assertThat(new MinmovePeer().solve(problem, AMPLE)).as("%s", problem).isEqualTo(reference);
  }

  @Property(tries = 12, seed = "2")
  void cpSatAndTheEngineAgreeOnThePapersProblems(@ForAll(supplier = Seeds.class) long seed) {
    Problem problem = PaperProblems.generate(5, seed % 2 == 0 ? 100 : 1_000_000, seed);
    assertThat(new MinmovePeer().solve(problem, AMPLE))
        .isEqualTo(new CpSatPeer(1).solve(problem, AMPLE));
  }

  @Test
  void timefoldsModelHasTheSameOptimum() {
    Problem problem =
        Fleets.fleet()
            .server("a", 10)
            .job("w", 6)
            .pinned()
            .job("x", 6)
            .costing(3)
            .inGroup("g")
            .server("b", 10)
            .job("y", 2)
            .inGroup("g")
            .problem();
    assertThat(new TimefoldPeer().solve(problem, Duration.ofSeconds(3)).cost()).hasValue(4);
  }
}
