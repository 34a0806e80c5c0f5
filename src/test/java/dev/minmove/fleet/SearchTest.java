package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.SearchCut;
import dev.minmove.fleet.planning.RepairSolver;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SearchTest {
  private static Script hopeless() {
    return Script.of("A 10: a 9", "B 10: b 4, c 5", "C 10: d 5")
        .play("LoadChanged job=a load=12 | UNREPAIRABLE SCALE_OUT");
  }

  private static Script with(RepairSolver engine) {
    return new Script(new Fleet("f", null, engine), "A 20: a 4, b 15", "B 10", "C 3");
  }

  @Test
  void aHopelessFleetGetsOneNoticeAndNoSearchPerEvent() {
    Script script = hopeless();
    int before = script.searches;
    for (int i = 0; i < 500; i++) {
      assertThat(script.send("+1ms LoadChanged job=d load=" + (5 + i % 3))).isEmpty();
    }
    assertThat(script.searches).isEqualTo(before);
    script.play("+1s timer |");
    assertThat(script.searches).isGreaterThan(before);
    assertThat(script.fleet.nextTimer()).isNull();
    assertThat(script.fleet.view().unresolved().get(0).job()).isEqualTo("a");
  }

  @Test
  void loadsThatKeepFallingGetOnlyAFewSearches() {
    Script script = hopeless();
    int each = script.searches;
    for (int i = 1; i <= 500; i++) {
      script.send("LoadChanged job=d load=" + (5000 - i) + "m");
    }
    assertThat(script.searches).isBetween(2 * each, 10 * each);
  }

  @Test
  void itIsTriedAgainAtOnceWhenSomethingCouldHelp() {
    hopeless()
        .play(
            """
            ServerSet server=D capacity=12 | f-1[a:A>D@1]
            MoveCompleted plan=f-1 job=a   | PLAN_COMPLETED RECOVERED
            """);
    Script.of("A 20: a 4, b 15", "B 10: c 9")
        .play(
            """
            LoadChanged job=b load=17 | UNREPAIRABLE SCALE_OUT
            LoadChanged job=c load=6  | f-1[a:A>B@1]
            """);
  }

  @Test
  void oneHopelessJobBlocksNoOtherRepair() {
    Script script = hopeless().play("LoadChanged job=c load=7 | f-1[b:B>C@1]");
    assertThat(script.lastPlan().repair().status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aRepairThatTheVerifierRefusesIsNotPublished() {
    Move unsafe = new Move("a", "A", "C", 1, null);
    with((problem, options, backstop) ->
            new Repair(Status.OPTIMAL, 1, 1, 1, List.of(unsafe), List.of()))
        .play("LoadChanged job=b load=17 | SEARCH_FAILED");
  }

  @Test
  void aSearchThatThrowsPublishesNothingButAnUnsafePlanIsStillWithdrawn() {
    AtomicBoolean broken = new AtomicBoolean(true);
    Script script =
        with(
            (problem, options, backstop) -> {
              if (broken.get()) {
                throw new IllegalStateException("out of order");
              }
              return Solver.solve(problem, options, backstop);
            });
    script.play("LoadChanged job=b load=17 | SEARCH_FAILED");
    broken.set(false);
    script.play("ServerSet server=C capacity=2 | f-1[a:A>B@1]");
    broken.set(true);
    script.play("ServerRemoved server=B | f-2[] SEARCH_FAILED PLAN_SUPERSEDED PLAN_COMPLETED");
  }

  @Test
  void aCutIsWrittenDownWithTheWorkAtWhichItCame() {
    Script script =
        with(
            (problem, options, backstop) -> {
              boolean cut = backstop.reached(100) || backstop.reached(200);
              return Solver.solve(problem, options.withWorkLimit(cut ? 200 : 300));
            });
    script.backstops = (search, timeLimit) -> work -> work > 150;
    script.send("LoadChanged job=b load=17");
    assertThat(script.notices(NoticeType.SEARCH_CUT).get(0).searchCut())
        .isEqualTo(new SearchCut(0, 200));
  }

  @Test
  void theSearchesForOneEntryShareTheTimeLimit() {
    AtomicLong given = new AtomicLong();
    Script script =
        with(
            (problem, options, backstop) -> {
              given.addAndGet(options.workLimit());
              Repair none = Solver.solve(problem, options.withWorkLimit(10_000));
              return new Repair(
                  none.status(),
                  none.cost(),
                  none.lowerBound(),
                  options.workLimit(),
                  none.moves(),
                  none.unresolved());
            });
    script.play("PolicySet repairTo=0.5 timeLimit=1s |");
    script.play("LoadChanged job=a load=30 | UNREPAIRABLE SCALE_OUT");
    long limit = script.fleet.view().policy().solveOptions().workLimit();
    assertThat(script.searches).isGreaterThan(2);
    assertThat(given.get()).isBetween(limit / 2, limit);
  }

  /**
   * A solver that gives up on the fleet until it is granted some work, and notes what it is asked.
   */
  private static RepairSolver needing(long work, List<SolveOptions> asked) {
    return (problem, options, backstop) -> {
      if (problem.servers().size() > 3) {
        return Solver.solve(problem, options, backstop);
      }
      asked.add(options);
      Unresolved left = new Unresolved("A", null, "the search reached its limit");
      return options.workLimit() >= work
          ? Solver.solve(problem, options, backstop)
          : new Repair(Status.UNKNOWN, 0, 0, 0, List.of(), List.of(left));
    };
  }

  @Test
  void aSearchWithoutAVerdictIsRepeatedWithAnotherSeedAndMoreWorkAndGivesNoAdvice() {
    List<SolveOptions> asked = new ArrayList<>();
    Script script =
        new Script(
            new Fleet("f", null, needing(1_500_000, asked)), "A 20: a 4, b 15", "B 10", "C 3");
    script.play(
        """
        LoadChanged job=b load=17 | UNREPAIRABLE
        +500ms Tick               |
        +500ms timer              |
        +1s timer                 | f-1[a:A>B@1]
        """);
    assertThat(asked)
        .extracting(SolveOptions::workLimit)
        .containsExactly(400_000L, 800_000L, 1_600_000L);
    assertThat(asked).extracting(SolveOptions::seed).doesNotHaveDuplicates();
    assertThat(script.lastMessage(NoticeType.UNREPAIRABLE))
        .startsWith("No full repair was found yet, and the search goes on: on server A, ");
  }

  @Test
  void adviceWithoutAProofComesAfterTheLastRoundAndSaysSo() {
    List<SolveOptions> asked = new ArrayList<>();
    Script script =
        new Script(
            new Fleet("f", null, needing(Long.MAX_VALUE, asked)), "A 20: a 4, b 15", "B 3", "C 3");
    script.play(
        """
        PolicySet timeLimit=500ms |
        LoadChanged job=b load=17 | UNREPAIRABLE
        +5s timer                 |
        +10s timer                |
        +20s timer                |
        +39s Tick                 |
        +1s timer                 | SCALE_OUT
        """);
    assertThat(script.fleet.view().scaleOut().proved()).isFalse();
    assertThat(script.lastMessage(NoticeType.SCALE_OUT)).startsWith("Unproved: ");
    assertThat(script.fleet.nextTimer()).isNull();
  }

  @Test
  void aProofBringsAdviceAtOnceAndNoFurtherSearch() {
    Script script =
        Script.of("A 10: a 4, b 5").play("LoadChanged job=b load=7 | UNREPAIRABLE SCALE_OUT");
    assertThat(script.fleet.view().scaleOut().proved()).isTrue();
    assertThat(script.fleet.nextTimer()).isNull();
  }
}
