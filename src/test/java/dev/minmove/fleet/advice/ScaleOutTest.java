package dev.minmove.fleet.advice;

import static dev.minmove.fleet.advice.AdviceFleets.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.fleet.output.ScaleOut.Addition;
import dev.minmove.fleet.output.ScaleOut.Shortage;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ScaleOutTest {
  private static final Map<String, String> PHP = Map.of("php", "8");
  private static final Map<String, String> GPU = Map.of("gpu", "yes");
  private static final ServerType SMALL = new ServerType("small", Resources.of(5), Map.of());
  private static final ServerType LARGE = new ServerType("large", Resources.of(20), Map.of());

  private static ScaleOut advise(AdviceFleets fleet, ServerType... types) {
    return Advice.scaleOut(fleet.problem(), OPTIONS, List.of(types), Solver::solve);
  }

  private static Shortage shortOf(String resource, long amount) {
    return new Shortage(resource, BigDecimal.valueOf(amount));
  }

  @Test
  void namesTheShortageAndAddsASizeAlreadyInTheFleet() {
    ScaleOut advice = advise(new AdviceFleets().server("a", 10, 6, 6).server("b", 10, 9, 3));

    assertThat(advice.shortages()).containsExactly(shortOf("load", 4));
    assertThat(advice.verified()).isTrue();
    assertThat(advice.cost()).isEqualTo(2);
    assertThat(advice.summary())
        .isEqualTo(
            "Short of load 4. Add 1 server of type like-a (load 10): the fleet is then repaired"
                + " in 2 moves, and no fewer servers will do.");
  }

  @Test
  void takesTheFewestServersAndThenTheSmallest() {
    assertThat(advise(new AdviceFleets().server("a", 10, 5, 5, 4), SMALL, LARGE).add())
        .containsExactly(new Addition(SMALL, 1));
    assertThat(advise(new AdviceFleets().server("a", 10, 5, 5, 5, 5, 5, 5, 5), SMALL, LARGE).add())
        .containsExactly(new Addition(LARGE, 1), new Addition(SMALL, 1));
  }

  @Test
  void addsAServerWhenTheRoomIsThereButScattered() {
    ScaleOut advice =
        advise(new AdviceFleets().server("a", 10, 6, 6).server("b", 10, 6), SMALL, LARGE);

    assertThat(advice.add()).containsExactly(new Addition(LARGE, 1));
    assertThat(advice.shortages()).containsExactly(shortOf("load", 2));
    assertThat(advice.summary()).startsWith("There is room in total");
  }

  @Test
  void mixesTypesWhereLabelsNeedIt() {
    ServerType php = new ServerType("php", Resources.of(10), PHP);
    ServerType gpu = new ServerType("gpu", Resources.of(10), GPU);
    AdviceFleets fleet =
        new AdviceFleets()
            .server("idle", 100)
            .server(new Server("a", Resources.of(10), ServerState.DOWN, Map.of()))
            .job(Resources.of(3), false, 1, null, PHP)
            .job(Resources.of(2), false, 1, null, GPU);

    ScaleOut advice = advise(fleet, LARGE, php, gpu);

    assertThat(advice.add()).containsExactlyInAnyOrder(new Addition(php, 1), new Addition(gpu, 1));
    assertThat(advice.summary()).contains("load 3 on servers with php=8");
    ServerType both = new ServerType("both", Resources.of(5), Map.of("php", "8", "gpu", "yes"));
    assertThat(advise(fleet, php, gpu, both).add()).containsExactly(new Addition(both, 1));
  }

  @Test
  void mixesTypesWhereShapesNeedIt() {
    Resources tall = Resources.of("cpu", 30).and("mem", 4);
    Resources wide = Resources.of("cpu", 4).and("mem", 30);
    ServerType compute = new ServerType("compute", tall, Map.of());
    ServerType memory = new ServerType("memory", wide, Map.of());
    AdviceFleets fleet =
        new AdviceFleets()
            .server(new Server("a", Resources.of("cpu", 4).and("mem", 4)))
            .job(tall, false, 1, null, Map.of())
            .job(wide, false, 1, null, Map.of());

    assertThat(advise(fleet, compute, memory).add())
        .containsExactlyInAnyOrder(new Addition(compute, 1), new Addition(memory, 1));
  }

  @Test
  void countsAServerForEachJobOfAnAntiAffinityGroup() {
    AdviceFleets fleet = new AdviceFleets().server("a", 100);
    for (int replica = 0; replica < 4; replica++) {
      fleet.job(Resources.of(1), false, 1, "shop", Map.of());
    }

    ScaleOut advice = advise(fleet, LARGE, SMALL);

    assertThat(advice.add()).containsExactly(new Addition(SMALL, 3));
    assertThat(advice.summary()).startsWith("Short of 3 servers for anti-affinity group shop.");
  }

  @Test
  void doesNotCountTheSpareRoomOfACordonedServer() {
    AdviceFleets fleet =
        new AdviceFleets()
            .server("a", 10, 8, 5)
            .server(new Server("b", Resources.of(100), ServerState.CORDONED, Map.of()));

    assertThat(advise(fleet, SMALL).shortages()).containsExactly(shortOf("load", 3));
  }

  @Test
  void makesRoomOnAnExistingServerForAJobThatSuitsNoType() {
    AdviceFleets fleet = new AdviceFleets().server("a", 10, 15).server("b", 20, 5, 5, 5, 5);

    ScaleOut advice = advise(fleet, SMALL);

    assertThat(advice.add()).containsExactly(new Addition(SMALL, 1));
    assertThat(advice.verified()).isTrue();
  }

  @Test
  void saysWhenNoServerWouldHelp() {
    ScaleOut tooLarge = advise(new AdviceFleets().server("a", 10, 25), LARGE);
    ScaleOut pinned =
        advise(
            new AdviceFleets().server("a", 10).job(Resources.of(12), true, 1, null, Map.of()),
            LARGE);
    ScaleOut unlabelled =
        advise(new AdviceFleets().server("a", 10).job(Resources.of(1), false, 1, null, GPU), LARGE);

    assertThat(List.of(tooLarge, pinned, unlabelled))
        .allMatch(advice -> advice.add().isEmpty() && !advice.verified());
    assertThat(tooLarge.summary()).contains("No added server helps", "job-0 needs load 25");
    assertThat(tooLarge.shortages()).containsExactly(shortOf("load", 5));
    assertThat(pinned.summary()).contains("pinned to a exceed it by load 2");
    assertThat(unlabelled.summary()).contains("gpu=yes");
  }

  @Test
  void oneHopelessJobDoesNotKeepTheRestFromAdvice() {
    ScaleOut advice = advise(new AdviceFleets().server("a", 10, 25).server("b", 10, 8, 4), SMALL);

    assertThat(advice.add()).containsExactly(new Addition(SMALL, 1));
    assertThat(advice.verified()).isFalse();
    assertThat(advice.summary()).contains("all else is then repaired", "job-0 needs load 25");
  }

  @Test
  void sumsBeyondALongStayExact() {
    long pebi = 1L << 50;
    AdviceFleets fleet = new AdviceFleets();
    for (int server = 0; server < 12; server++) {
      fleet.server("s" + server, pebi, pebi, pebi);
    }

    ScaleOut advice = advise(fleet);

    assertThat(advice.shortages()).containsExactly(shortOf("load", 12 * pebi));
    assertThat(advice.add()).extracting(Addition::count).containsExactly(12);
  }

  @Test
  void addedServersDoNotClashWithExistingIds() {
    assertThat(advise(new AdviceFleets().server("new-1", 10, 6, 6)).verified()).isTrue();
  }

  @Test
  void withoutTimeTheAdviceIsMarkedUnchecked() {
    Problem problem = AdviceFleets.uniform(50, 10, 12, 1);

    ScaleOut advice = Advice.scaleOut(problem, OPTIONS.withWorkLimit(0), List.of(), Solver::solve);

    assertThat(advice.verified()).isFalse();
    assertThat(advice.add()).isNotEmpty();
    assertThat(advice.summary()).contains("before this was checked");
  }

  @Test
  void searchesThatAreCutAtOnceDoNotInflateTheAdvice() {
    Problem problem = new AdviceFleets().server("a", 10, 5, 5, 5, 5, 5, 5).problem();
    Repair cut = new Repair(Status.UNKNOWN, 0, 0, 1, List.of(), List.of());

    assertThat(Advice.scaleOut(problem, OPTIONS, List.of(LARGE), (grown, options) -> cut).add())
        .containsExactly(new Addition(LARGE, 1));
  }

  @Test
  void tenThousandServersAreAdvisedWithinOneWorkLimit() {
    Problem problem = AdviceFleets.uniform(10_000, 3, 35, 2);
    List<Long> work = new ArrayList<>();

    ScaleOut advice =
        Advice.scaleOut(
            problem,
            OPTIONS,
            List.of(),
            (grown, options) -> {
              assertThat(options.workLimit() + work.stream().mapToLong(w -> w).sum())
                  .isLessThanOrEqualTo(OPTIONS.workLimit());
              Repair repair = Solver.solve(grown, options);
              work.add(repair.work());
              return repair;
            });

    assertThat(advice.add()).hasSize(1);
    assertThat(advice.add().get(0).count()).isGreaterThan(400);
    assertThat(work).hasSizeBetween(1, AdviceWorkBudget.MAX_SEARCHES);
  }

  @Test
  void matchesTryingEveryMixOnSmallRandomFleets() {
    List<ServerType> types =
        List.of(
            new ServerType("plain", Resources.of(12), Map.of()),
            new ServerType("php", Resources.of(9), PHP));
    int advised = 0;
    for (int seed = 0; seed < 150; seed++) {
      Problem problem = randomFleet(new Random(seed));
      int fewest = fewestByTrying(problem, types);
      if (fewest > 0) {
        advised++;
        ScaleOut advice = Advice.scaleOut(problem, OPTIONS, types, Solver::solve);
        assertThat(advice.verified()).as("seed %d", seed).isTrue();
        assertThat(advice.add().stream().mapToInt(Addition::count).sum())
            .as("seed %d", seed)
            .isEqualTo(fewest);
        assertThat(Solver.solve(AdviceFleets.with(problem, advice.add()), OPTIONS).cost())
            .as("seed %d", seed)
            .isEqualTo(advice.cost());
      }
    }
    assertThat(advised).isGreaterThan(100);
  }

  private static Problem randomFleet(Random random) {
    AdviceFleets fleet = new AdviceFleets();
    for (int server = 0; server < 3; server++) {
      ServerState state =
          random.nextBoolean()
              ? ServerState.ACTIVE
              : random.nextBoolean() ? ServerState.CORDONED : ServerState.DRAINING;
      Resources capacity = Resources.of(8 + random.nextInt(6));
      fleet.server(new Server("s" + server, capacity, state, random.nextBoolean() ? PHP : GPU));
      for (int job = 0; job < 3; job++) {
        String group = random.nextInt(4) == 0 ? "group" : null;
        Map<String, String> requires = random.nextInt(4) == 0 ? PHP : Map.of();
        fleet.job(Resources.of(1 + random.nextInt(8)), false, 1, group, requires);
      }
    }
    return fleet.problem();
  }

  private static int fewestByTrying(Problem problem, List<ServerType> types) {
    SolveOptions options = OPTIONS.withWorkLimit(OPTIONS.workLimit() / 8);
    for (int total = 0; ; total++) {
      for (int first = 0; first <= total; first++) {
        List<Addition> mix =
            List.of(new Addition(types.get(0), first), new Addition(types.get(1), total - first));
        if (Solver.solve(AdviceFleets.with(problem, mix), options).status().repairsEverything()) {
          return total;
        }
      }
    }
  }
}
