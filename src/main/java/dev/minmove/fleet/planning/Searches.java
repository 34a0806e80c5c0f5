package dev.minmove.fleet.planning;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Searcher;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.SearchCut;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import java.util.ArrayList;
import java.util.List;

/** The searches for one journal entry. They share one time limit, and each cut is written down. */
final class Searches implements Searcher {
  private final RepairSolver engine;
  private final Backstops backstops;
  private final Policy policy;
  private final long limit;
  private final List<SearchCut> cuts = new ArrayList<>();
  private int started;
  private long spent;

  Searches(RepairSolver engine, Backstops backstops, Policy policy) {
    this.engine = engine;
    this.backstops = backstops;
    this.policy = policy;
    limit = policy.solveOptions().workLimit();
  }

  /** Returns the options with a percentage of the work that is left. */
  SolveOptions share(SolveOptions options, int percent) {
    return options.withWorkLimit(Math.max(0, limit - spent) / 100 * percent);
  }

  @Override
  public Repair solve(Problem problem, SolveOptions options) {
    int search = started++;
    Backstop backstop = backstops.start(search, policy.timeLimit());
    Repair repair =
        engine.solve(
            problem,
            options,
            work -> {
              boolean reached = backstop.reached(work);
              if (reached) {
                cuts.add(new SearchCut(search, work));
              }
              return reached;
            });
    spent += repair.work();
    return repair;
  }

  long spent() {
    return spent;
  }

  boolean wasCut() {
    return !cuts.isEmpty();
  }

  void tellCuts(DecisionInProgress turn) {
    for (SearchCut cut : cuts) {
      String message = "The time limit ended a search after " + cut.work() + " units of work.";
      turn.notice(NoticeType.SEARCH_CUT, message).carrying(cut).send();
    }
  }
}
