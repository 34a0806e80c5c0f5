package dev.minmove.solver.polish;

import static dev.minmove.solver.EndStates.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.BruteForce;
import dev.minmove.solver.EndStates;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.waves.Ordering;
import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Nearly every job moves between full servers: far more tangled than any cheapest repair. */
class ShuffledFleetsTest {
  private record Shuffle(Problem problem, List<Integer> target) {
    List<Move> withFewStops() {
      Instance instance = new Instance(problem);
      Ordering ordering =
          Ordering.of(instance, target.stream().mapToInt(server -> server).toArray());
      Polish.removeStops(ordering);
      return EndStates.waves(instance, OPTIONS, ordering.steps());
    }

    List<Move> plan(SolveOptions options) {
      Instance instance = new Instance(problem);
      int[] servers = target.stream().mapToInt(server -> server).toArray();
      Ordering ordering = Ordering.of(instance, servers);
      int stopsAtFirst = ordering.stops();
      Polish.removeStops(ordering);
      List<SerialStep> steps =
          Polish.finish(instance, ordering.steps(), null, new WorkBudget(0, Backstop.NEVER));
      List<Move> moves = EndStates.waves(instance, options, steps);
      assertThat(moves).hasSize((int) instance.cost(servers));
      assertThat(ordering.stops()).isLessThanOrEqualTo(stopsAtFirst);
      if (options.equals(OPTIONS)) {
        assertThat(EndStates.wavesStopped(moves))
            .isLessThanOrEqualTo(
                EndStates.wavesStopped(EndStates.waves(instance, options, ordering.steps())));
      }
      return moves;
    }
  }

  private static Shuffle shuffle(Random random, int servers, int jobs) {
    long[] loads = new long[servers];
    List<Job> made = new ArrayList<>();
    List<Integer> target = new ArrayList<>();
    Set<String> groupsTaken = new HashSet<>();
    for (int job = 0; job < jobs; job++) {
      int server = random.nextInt(servers);
      int load = 1 + random.nextInt(20);
      String group = "g" + random.nextInt(jobs);
      target.add(server);
      loads[server] += load;
      String home = "s" + random.nextInt(servers);
      boolean grouped = groupsTaken.add(server + group);
      made.add(
          new Job("j" + job, Resources.of(load), home, false, 1, grouped ? group : null, Map.of()));
    }
    List<Server> hosts =
        IntStream.range(0, servers)
            .mapToObj(i -> new Server("s" + i, Resources.of(loads[i] + random.nextInt(3))))
            .toList();
    return new Shuffle(new Problem(hosts, made), target);
  }

  @Test
  void smallPlansHaveTheFewestStopsThatTheirMovesAllow() {
    Random random = new Random(1);
    long stops = 0;
    long fewest = 0;
    for (int i = 0; i < 300; i++) {
      Shuffle shuffle = shuffle(random, 2 + random.nextInt(4), 8);
      List<Move> moves = shuffle.withFewStops();
      stops += EndStates.stops(moves);
      fewest += BruteForce.fewestStops(shuffle.problem(), moves);
    }
    assertThat(fewest).isGreaterThan(100);
    assertThat(stops).isBetween(fewest, fewest + fewest / 50);
  }

  @Test
  void plansOfAnySizeAreSafeWithAndWithoutLimits() {
    Random random = new Random(2);
    for (int i = 0; i < 30; i++) {
      int jobs = 4 << random.nextInt(10);
      Shuffle shuffle = shuffle(random, 2 + random.nextInt(jobs / 2), jobs);
      List<Move> free = shuffle.plan(OPTIONS);
      List<Move> limited =
          shuffle.plan(OPTIONS.withConcurrency(1 + random.nextInt(9), 1 + random.nextInt(3)));
      assertThat(limited).hasSameSizeAs(free);
    }
  }
}
