package dev.minmove.fleet.planning;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Searcher;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.output.SearchCut;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The searches for one journal entry. They share one time limit, and each cut is written down. */
final class Searches implements Searcher {
  private final RepairSolver engine;
  private final Backstops backstops;
  private final Duration timeLimit;
  private final long seed;
  private final long limit;
  private final List<SearchCut> cuts = new ArrayList<>();
  private int started;
  private long spent;

  Searches(RepairSolver engine, Backstops backstops, Duration timeLimit, long seed) {
    this.engine = engine;
    this.backstops = backstops;
    this.timeLimit = timeLimit;
    this.seed = seed;
    limit = SolveOptions.within(timeLimit).workLimit();
  }

  /** Returns a multiple of the policy's time limit, but no more than a transaction can bear. */
  static Duration extended(Policy policy, int factor) {
    Duration extended = policy.timeLimit().multipliedBy(factor);
    return extended.compareTo(Limits.MAX_TIME_LIMIT) < 0 ? extended : Limits.MAX_TIME_LIMIT;
  }

  /**
   * A fault in a search must not stop the fleets that share its thread, or come back on restart.
   */
  static void guarded(Runnable search, DecisionInProgress deciding) {
    try {
      search.run();
    } catch (PlanDrafts.Refused e) {
      String message = "The verifier refused a repair, which was not published: " + e.getMessage();
      deciding.notice(NoticeType.SEARCH_FAILED, message).send();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      deciding.notice(NoticeType.SEARCH_FAILED, "A search failed: " + e).send();
    }
  }

  /** Returns the options with a percentage of the work that is left. */
  SolveOptions share(SolveOptions options, int percent) {
    return options.withWorkLimit(Math.max(0, limit - spent) / 100 * percent).withSeed(seed);
  }

  @Override
  public Repair solve(Problem problem, SolveOptions options) {
    Repair repair = engine.solve(problem, options, start());
    spent += repair.work();
    return repair;
  }

  private Backstop start() {
    int search = started++;
    Backstop backstop = backstops.start(search, timeLimit);
    return work -> {
      boolean reached = backstop.reached(work);
      if (reached) {
        cuts.add(new SearchCut(search, work));
      }
      return reached;
    };
  }

  long spent() {
    return spent;
  }

  boolean wasCut() {
    return !cuts.isEmpty();
  }

  void tellCuts(DecisionInProgress deciding) {
    for (SearchCut cut : cuts) {
      String message =
          "A search was stopped at its time limit of "
              + Phrases.duration(timeLimit)
              + " before it had finished. The best that it had found was used.";
      deciding.notice(NoticeType.SEARCH_CUT, message).carrying(cut).send();
    }
  }
}
