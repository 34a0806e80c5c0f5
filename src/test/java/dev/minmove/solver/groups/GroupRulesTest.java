package dev.minmove.solver.groups;

import static dev.minmove.solver.EndStates.OPTIONS;
import static dev.minmove.solver.EndStates.solved;
import static dev.minmove.solver.EndStates.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.Survival;
import dev.minmove.solver.Unresolved;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** One case for each rule, with the plan or the words that an operator gets. */
class GroupRulesTest {
  private static final Group PAIR = new Group("pair").withTogether(true);
  private static final Group DB = new Group("db").withMaxPer(Map.of("rack", 1));

  private static Server server(String id, String rack) {
    return new Server(id, Resources.of(10)).withLabels(Map.of("rack", rack));
  }

  private static Server draining(String id, String rack) {
    return server(id, rack).withState(ServerState.DRAINING);
  }

  private static Job job(String id, long load, String server, String... groups) {
    return new Job(id, Resources.of(load), server).withGroups(List.of(groups));
  }

  private static Problem fleet(List<Server> servers, Group group, Job... jobs) {
    return new Problem(servers, List.of(jobs), List.of(group));
  }

  @Test
  void replicasMoveOneAtATime() {
    Problem problem =
        fleet(
            List.of(draining("a", "r1"), server("b", "r1")),
            new Group("db").withMaxMoving(1),
            job("x", 1, "a", "db"),
            job("y", 1, "a", "db"),
            job("z", 1, "a", "db"));
    assertThat(solved(problem, OPTIONS).moves()).map(Move::wave).containsExactly(1, 2, 3);
    Problem failed =
        problem.withServers(
            List.of(server("a", "r1").withState(ServerState.DOWN), server("b", "r1")));
    assertThat(solved(failed, OPTIONS).moves()).map(Move::wave).containsExactly(1, 1, 1);
  }

  @Test
  void aContainerIsRestartedAndItsRoomIsFreeAtOnce() {
    Problem problem =
        new Problem(
            List.of(draining("a", "r1"), server("b", "r1")),
            List.of(job("x", 1, "a").withMigration(Migration.RESTART)));
    assertThat(written(solved(problem, OPTIONS).moves())).containsExactly("x>b 1..1");
    Repair liveOnly = solved(problem, OPTIONS.withAllowStops(false));
    assertThat(liveOnly.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(liveOnly.unresolved().get(0).reason())
        .endsWith("job x moves only by a restart, and stops are not allowed");
  }

  @Test
  void ofTwoJobsThatSwapTheOneThatMayStopDoes() {
    List<Server> servers =
        List.of(new Server("a", Resources.of(5)), new Server("b", Resources.of(6)));
    Job large = job("x", 6, "a");
    Job small = job("y", 5, "b").withMigration(Migration.LIVE);
    assertThat(written(solved(new Problem(servers, List.of(large, small)), OPTIONS).moves()))
        .containsExactly("y>a 1", "x>b 1..2");
    Repair neither =
        solved(new Problem(servers, List.of(large.withMigration(Migration.LIVE), small)), OPTIONS);
    assertThat(neither.status()).isEqualTo(Status.UNKNOWN);
    assertThat(neither.moves()).isEmpty();
    assertThat(neither.unresolved().get(0).reason()).contains("no waves were found");
  }

  @Test
  void replicasThatSwapRacksParkOneInAThird() {
    Job x =
        job("x", 1, "a", "db")
            .withForbids(Map.of("rack", List.of("r1")))
            .withRequiresAny(Map.of("server", List.of("b")));
    Job y = job("y", 1, "b", "db").withForbids(Map.of("rack", List.of("r2")));
    Problem problem =
        fleet(
            List.of(server("a", "r1"), server("b", "r2"), server("c", "r3")),
            DB.withMaxMoving(1),
            x,
            y);
    assertThat(written(solved(problem, OPTIONS).moves())).containsExactly("y>c 1", "x>b 2");
  }

  @Test
  void aSplitBundleGathersWhereThatIsCheapest() {
    Problem problem =
        fleet(
            List.of(server("a", "r1"), server("b", "r1")),
            PAIR,
            job("x", 2, "a", "pair").withMoveCost(5),
            job("y", 2, "b", "pair"),
            job("z", 2, "b", "pair"));
    Repair repair = solved(problem, OPTIONS);
    assertThat(written(repair.moves())).containsExactly("y>a 1", "z>a 1");
    assertThat(repair.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void aBundleThatCannotGatherDoesNotHoldUpTheRest() {
    Problem problem =
        fleet(
            List.of(server("a", "r1"), server("b", "r1")),
            PAIR,
            job("x", 2, "a", "pair").withPinned(true),
            job("y", 2, "b", "pair").withPinned(true),
            job("p", 5, "a"),
            job("q", 5, "a"));
    Repair repair = solved(problem, OPTIONS);
    assertThat(repair.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(repair.moves()).hasSize(1);
    assertThat(repair.unresolved())
        .containsExactly(
            new Unresolved(
                "a",
                "x",
                "group pair must share a server, but is on a, b; this is not mended, as job x is pinned"));
  }

  @Test
  void aSoftGroupIsKeptAtAnyCostAndYieldsOnlyToARepair() {
    Job[] jobs = {
      job("x", 1, "a", "db").withMoveCost(900), job("y", 1, "a", "db").withMoveCost(900)
    };
    Repair kept =
        solved(
            fleet(List.of(server("a", "r1"), server("b", "r2")), DB.withSoft(true), jobs), OPTIONS);
    assertThat(kept.cost()).isEqualTo(900);
    assertThat(kept.relaxed()).isEmpty();
    List<Server> oneRack = List.of(server("a", "r1"), server("b", "r1"));
    Repair yielded = solved(fleet(oneRack, DB.withSoft(true), jobs), OPTIONS);
    assertThat(yielded.status()).isEqualTo(Status.OPTIMAL);
    assertThat(yielded.moves()).isEmpty();
    assertThat(yielded.relaxed()).containsExactly("db");
    assertThat(solved(fleet(oneRack, DB, jobs), OPTIONS).unresolved())
        .map(Unresolved::reason)
        .containsExactly(
            "rack r1 holds 2 jobs of group db (x, y), which allows 1; this is not mended, as group db has 2 jobs, but at most 1 may share a rack, and the usable servers are in only 1");
  }

  @Test
  void aCrowdedRackIsNotExplainedByAServerInsideIt() {
    Server tainted = server("c", "r2").withTaints(List.of("gpu"));
    Job[] replicas = {job("x", 1, "a", "db"), job("y", 1, "b", "db")};
    Problem problem = fleet(List.of(server("a", "r1"), server("b", "r1"), tainted), DB, replicas);
    assertThat(solved(problem, OPTIONS).unresolved())
        .map(Unresolved::reason)
        .singleElement()
        .asString()
        .endsWith("there is no ACTIVE server without a taint outside rack r1 for job x");
  }

  @Test
  void aSoftGroupYieldsForAStrandedJobEvenWithoutAFullRepair() {
    Problem problem =
        fleet(
            List.of(
                server("a", "r1"),
                server("b", "r2").withState(ServerState.DOWN),
                server("c", "r3")),
            DB.withSoft(true),
            job("x", 1, "a", "db"),
            job("y", 1, "b", "db"),
            job("huge", 11, "c").withPinned(true));
    Repair repair = solved(problem, OPTIONS);
    assertThat(repair.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(written(repair.moves())).containsExactly("y>a 1");
    assertThat(repair.relaxed()).containsExactly("db");
  }

  @Test
  void thePapersAlgorithmsRefuseRacks() {
    Problem problem = fleet(List.of(server("a", "r1")), DB, job("x", 1, "a", "db"));
    assertThatThrownBy(() -> Solver.solve(problem, OPTIONS.withAlgorithm(Algorithm.COMMITMENT_IDA)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("cannot handle group db");
  }

  @Test
  void aLossIsExplained() {
    Problem problem =
        new Problem(
            List.of(server("a", "r1"), server("b", "r1"), server("c", "r2")),
            List.of(job("x", 6, "a"), job("y", 6, "b")));
    assertThat(Solver.survival(problem, "server", OPTIONS, Backstop.NEVER).survives()).isTrue();
    assertThat(Solver.survival(problem, "rack", OPTIONS, Backstop.NEVER).fails())
        .containsExactly(
            new Survival.Failure(
                "r1", "its jobs need 12 load, and the other servers have only 10 free"));
    assertThat(
            Solver.survival(problem, "rack", OPTIONS.withWorkLimit(0), Backstop.NEVER).undecided())
        .containsExactly("r1", "r2");
    assertThatThrownBy(() -> Solver.survival(problem, "zone", OPTIONS, Backstop.NEVER))
        .hasMessageContaining("no server has the label 'zone'");
  }

  @Test
  void aReportSaysWhyAJobMayNotMove() {
    Problem problem =
        new Problem(
            List.of(
                server("a", "r1"), server("b", "r2").withTaints(List.of("gpu")), server("c", "r2")),
            List.of(
                job("x", 4, "a", "pair", "db"),
                job("y", 4, "a", "pair").withPinned(true),
                job("z", 3, "c", "db"),
                job("w", 1, "c", "db")),
            List.of(PAIR, DB));
    RuleReport report = new RuleReport(problem, OPTIONS);
    assertThat(report.whyItStays("x"))
        .contains("job x moves only together with y, but job y is pinned");
    assertThat(report.whyItStays("z")).isEmpty();
    assertThat(report.whyNot("z", "b"))
        .containsExactly(
            new RuleReport.Refusal("taint", "has the taint gpu, which job z does not tolerate"));
    assertThat(report.whyNot("x", "c"))
        .containsExactly(
            new RuleReport.Refusal("group", "is in a rack that holds a job of group db"),
            new RuleReport.Refusal("room", "is 2 load short"));
    assertThat(report.brokenRules("z"))
        .isEqualTo(report.breaches("db"))
        .containsExactly("rack r2 holds 2 jobs of group db (z, w), which allows 1");
    assertThat(report.brokenRules("x")).isEmpty();
  }
}
