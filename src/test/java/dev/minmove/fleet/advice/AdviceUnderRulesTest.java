package dev.minmove.fleet.advice;

import static dev.minmove.fleet.advice.AdviceFleets.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AdviceUnderRulesTest {
  private static Server server(String id, String rack) {
    return new Server(id, Resources.of(10)).withLabels(Map.of("rack", rack));
  }

  private static Job job(String id, long load, String server, String... groups) {
    return new Job(id, Resources.of(load), server).withGroups(List.of(groups));
  }

  private static ScaleOut followed(Problem problem, List<ServerType> types, String survive) {
    ScaleOut advice = Advice.scaleOut(problem, OPTIONS, types, survive, Solver::solve);
    Problem grown = AdviceFleets.with(problem, advice.add());
    Repair repair = Solver.solve(grown, OPTIONS);
    assertThat(advice.verified()).as(advice.summary()).isTrue();
    assertThat(repair.status()).as(advice.summary()).isEqualTo(Status.OPTIMAL);
    assertThat(repair.cost()).isEqualTo(advice.cost());
    if (survive != null) {
      assertThat(
              Solver.survival(grown.after(repair.moves()), survive, OPTIONS, Backstop.NEVER)
                  .survives())
          .as(advice.summary())
          .isTrue();
    }
    return advice;
  }

  private static int added(ScaleOut advice) {
    return advice.add().stream().mapToInt(ScaleOut.Addition::count).sum();
  }

  @Test
  void aNewServerHasItsReserve() {
    Server host = new Server("a", Resources.of(10)).withReserved(Resources.of(4));
    ScaleOut advice =
        followed(
            new Problem(
                List.of(host), List.of(job("x", 5, "a"), job("y", 5, "a"), job("z", 5, "a"))),
            List.of(),
            null);
    assertThat(added(advice)).isEqualTo(2);
    assertThat(advice.add().get(0).type().reserved()).isEqualTo(Resources.of(4));
    assertThat(advice.summary()).contains("Short of load 9").contains("no fewer servers will do");
  }

  @Test
  void aTaintedTypeIsOfNoUseToAJobThatDoesNotTolerateIt() {
    ServerType gpu =
        ServerType.of("gpu", new Server("", Resources.of(40)).withTaints(List.of("gpu")));
    ServerType plain = new ServerType("plain", Resources.of(10), Map.of());
    Problem problem =
        new Problem(
            List.of(server("a", "r1")),
            List.of(job("x", 8, "a"), job("y", 8, "a"), job("z", 8, "a")));
    assertThat(followed(problem, List.of(gpu, plain), null).add())
        .containsExactly(new ScaleOut.Addition(plain, 2));
  }

  @Test
  void overcommitDoesNotMakeASmallTypeFitALargeJob() {
    ServerType small =
        ServerType.of("small", new Server("", Resources.of(4)).withOvercommit(Resources.of(5)));
    ServerType large = new ServerType("large", Resources.of(12), Map.of());
    Problem problem = new Problem(List.of(server("a", "r1")), List.of(job("x", 12, "a")));
    assertThat(followed(problem, List.of(small, large), null).add())
        .containsExactly(new ScaleOut.Addition(large, 1));
  }

  @Test
  void aGroupThatNeedsAnotherRackIsToldSo() {
    Problem problem =
        new Problem(
            List.of(server("a", "r1"), server("b", "r1")),
            List.of(job("x", 1, "a", "db"), job("y", 1, "b", "db")),
            List.of(new Group("db").withMaxPer(Map.of("rack", 1))));
    ScaleOut advice = followed(problem, List.of(), null);
    assertThat(added(advice)).isEqualTo(1);
    assertThat(advice.summary()).endsWith("This takes each new server to be in a new rack.");
  }

  @Test
  void aServerForMereRoomGoesIntoAnExistingRack() {
    Problem problem =
        new Problem(
            List.of(server("a", "r1"), server("b", "r2")),
            List.of(job("x", 6, "a", "db"), job("y", 6, "b", "db"), job("z", 6, "b")),
            List.of(new Group("db").withMaxPer(Map.of("rack", 1))));
    assertThat(followed(problem, List.of(), null).add())
        .singleElement()
        .satisfies(addition -> assertThat(addition.type().labels()).containsKey("rack"));
  }

  @Test
  void aSplitBundleGetsAServerThatHoldsAllOfIt() {
    Problem problem =
        new Problem(
            List.of(server("a", "r1"), server("b", "r1")),
            List.of(
                job("x", 4, "a", "pair"),
                job("y", 4, "b", "pair"),
                job("p", 6, "a").withPinned(true),
                job("q", 6, "b").withPinned(true)),
            List.of(new Group("pair").withTogether(true)));
    assertThat(followed(problem, List.of(), null).cost()).isEqualTo(2);
  }

  @Test
  void scalingOutLeavesRoomForALoss() {
    Problem problem =
        new Problem(
            List.of(server("a", "r1"), server("b", "r2")),
            List.of(job("x", 8, "a"), job("y", 8, "b"), job("z", 8, "b")));
    assertThat(added(followed(problem, List.of(), null))).isEqualTo(1);
    assertThat(added(followed(problem, List.of(), "server"))).isEqualTo(2);
    assertThat(added(followed(problem, List.of(), "rack"))).isEqualTo(2);
  }

  @Test
  void scalingInLeavesRoomForALoss() {
    Problem problem =
        new Problem(
            List.of(server("a", "r1"), server("b", "r1"), server("c", "r2"), server("d", "r2")),
            List.of(job("x", 3, "a"), job("y", 3, "b")));
    assertThat(Advice.scaleIn(problem, OPTIONS, 0, Solver::solve).orElseThrow().servers())
        .hasSize(3);
    for (String label : List.of("server", "rack")) {
      List<String> gone =
          Advice.scaleIn(problem, OPTIONS, 0, label, Solver::solve).orElseThrow().servers();
      Problem smaller = AdviceFleets.draining(problem, gone);
      assertThat(gone).hasSize(2);
      assertThat(
              Solver.survival(
                      smaller.after(Solver.solve(smaller, OPTIONS).moves()),
                      label,
                      OPTIONS,
                      Backstop.NEVER)
                  .survives())
          .isTrue();
    }
  }

  @Test
  void scalingInBreaksNoSoftGroupButMayRestartAContainer() {
    List<Server> servers = List.of(server("a", "r1"), server("b", "r1"));
    Problem spread =
        new Problem(
            servers,
            List.of(job("x", 1, "a", "db"), job("y", 1, "b", "db")),
            List.of(new Group("db").withMaxPer(Map.of("server", 1)).withSoft(true)));
    assertThat(Advice.scaleIn(spread, OPTIONS, 0, Solver::solve)).isEmpty();
    Problem containers =
        new Problem(
            servers,
            Stream.of(job("x", 1, "a"), job("y", 1, "b"))
                .map(job -> job.withMigration(Migration.RESTART))
                .toList());
    assertThat(Advice.scaleIn(containers, OPTIONS, 0, Solver::solve).orElseThrow().servers())
        .hasSize(1);
  }
}
