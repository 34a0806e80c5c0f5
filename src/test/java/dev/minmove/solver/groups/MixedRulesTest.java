package dev.minmove.solver.groups;

import static dev.minmove.solver.EndStates.solved;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Backstop;
import dev.minmove.solver.Group;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.Survival;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds statuses, costs and bounds against enumeration, on fleets with all the rules mixed. */
class MixedRulesTest {
  private static final SolveOptions OPTIONS = SolveOptions.within(Duration.ofSeconds(1));
  private static final int FLEETS = Integer.getInteger("fleets", 800);

  @Test
  void placementRulesGiveTheProvedOptimum() {
    int repairable = 0;
    int proved = 0;
    for (int seed = 0; seed < FLEETS; seed++) {
      Problem problem = RuledFleets.placementRules(seed);
      Repair repair = truthful(problem, OPTIONS, seed);
      boolean exists = EveryPlacement.cheapest(problem).isPresent();
      assertThat(repair.status().repairsEverything())
          .as("seed %d: %s", seed, repair)
          .isEqualTo(exists);
      assertThat(repair.status()).as("seed %d", seed).isNotEqualTo(Status.UNKNOWN);
      repairable += exists ? 1 : 0;
      proved += repair.status() == Status.OPTIMAL ? 1 : 0;
    }
    assertThat(repairable).isBetween(FLEETS / 4, FLEETS * 3 / 4);
    assertThat(proved).isEqualTo(repairable);
  }

  @Test
  void rulesOnMovingNeverMakeAProofFalse() {
    int repairable = 0;
    int proved = 0;
    for (int seed = 0; seed < FLEETS; seed++) {
      Problem problem = RuledFleets.hardRules(seed);
      repairable += EveryPlacement.cheapest(problem).isPresent() ? 1 : 0;
      proved += truthful(problem, OPTIONS, seed).status() == Status.OPTIMAL ? 1 : 0;
    }
    // For the rest the cheapest end state may have no waves.
    assertThat(proved).isGreaterThan(repairable * 97 / 100);
  }

  @Test
  void plansAreSafeUnderAnyOptionsAndReproducible() {
    for (int seed = 0; seed < FLEETS; seed++) {
      Problem problem = RuledFleets.withSoftGroups(seed, true);
      SolveOptions options =
          OPTIONS
              .withAllowStops(seed % 2 == 0)
              .withConcurrency(
                  seed % 3 == 0 ? 2 : SolveOptions.UNLIMITED,
                  seed % 5 == 0 ? 1 : SolveOptions.UNLIMITED)
              .withWorkLimit(seed % 7 < 3 ? seed * 13L : OPTIONS.workLimit());
      Repair repair = solved(problem, options);
      assertThat(Solver.solve(problem, options.withWorkLimit(repair.work())))
          .as("seed %d", seed)
          .isEqualTo(repair);
    }
  }

  @Test
  void aSearchThatIsCutShortStillTellsTheTruth() {
    for (int seed = 0; seed < FLEETS; seed++) {
      truthful(RuledFleets.hardRules(seed), OPTIONS.withWorkLimit(1L << (6 + seed % 12)), seed);
    }
  }

  @Test
  void asFewSoftGroupsYieldAsAnyRepairAllows() {
    int yielded = 0;
    for (int seed = 0; seed < FLEETS; seed++) {
      Problem problem = RuledFleets.withSoftGroups(seed, false);
      Repair repair = truthful(problem, OPTIONS, seed);
      Optional<Integer> fewest = fewestYielding(problem);
      assertThat(repair.status().repairsEverything())
          .as("seed %d", seed)
          .isEqualTo(fewest.isPresent());
      if (fewest.isPresent()) {
        assertThat(repair.relaxed()).as("seed %d", seed).hasSize(fewest.get());
        yielded += Math.min(1, fewest.get());
      }
    }
    assertThat(yielded).isGreaterThan(FLEETS / 20);
  }

  @Test
  void aLossFailsExactlyWhenNoRepairFollowsIt() {
    int failures = 0;
    for (int seed = 0; seed < FLEETS; seed++) {
      Problem problem = RuledFleets.placementRules(seed);
      Repair repair = Solver.solve(problem, OPTIONS);
      String label = seed % 2 == 0 ? "server" : "rack";
      if (repair.status().repairsEverything()
          && problem.servers().stream().allMatch(server -> server.label(label) != null)) {
        Problem repaired = problem.after(repair.moves());
        Survival survival = Solver.survival(repaired, label, OPTIONS, Backstop.NEVER);
        List<String> fatal =
            repaired.servers().stream()
                .map(server -> server.label(label))
                .distinct()
                .filter(
                    domain -> EveryPlacement.cheapest(losing(repaired, label, domain)).isEmpty())
                .toList();
        assertThat(survival.fails())
            .as("seed %d", seed)
            .map(Survival.Failure::domain)
            .isEqualTo(fatal);
        assertThat(survival.undecided()).as("seed %d", seed).isEmpty();
        failures += fatal.size();
      }
    }
    assertThat(failures).isGreaterThan(FLEETS / 10);
  }

  private static Problem losing(Problem problem, String label, String domain) {
    return problem.withServers(
        problem.servers().stream()
            .map(
                server ->
                    domain.equals(server.label(label))
                        ? server.withState(ServerState.DOWN)
                        : server)
            .toList());
  }

  private static Optional<Integer> fewestYielding(Problem problem) {
    List<String> soft = problem.groups().stream().filter(Group::soft).map(Group::id).toList();
    return IntStream.range(0, 1 << soft.size())
        .mapToObj(mask -> soft.stream().filter(id -> (mask >> soft.indexOf(id) & 1) == 1).toList())
        .filter(ids -> EveryPlacement.cheapest(without(problem, ids)).isPresent())
        .map(List::size)
        .min(Integer::compare);
  }

  private static Problem without(Problem problem, List<String> ids) {
    return problem.withGroups(
        problem.groups().stream()
            .map(
                group ->
                    ids.contains(group.id())
                        ? new Group(group.id()).withMaxMoving(group.maxMoving())
                        : group)
            .toList());
  }

  private static Repair truthful(Problem problem, SolveOptions options, int seed) {
    Repair repair = solved(problem, options);
    EveryPlacement.cheapest(without(problem, repair.relaxed()))
        .ifPresent(
            least -> {
              assertThat(repair.status())
                  .as("seed %d: %s", seed, repair)
                  .isNotEqualTo(Status.INFEASIBLE);
              assertThat(repair.lowerBound())
                  .as("seed %d: %s", seed, repair)
                  .isLessThanOrEqualTo(least);
            });
    return repair;
  }
}
