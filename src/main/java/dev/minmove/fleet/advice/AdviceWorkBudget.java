package dev.minmove.fleet.advice;

import dev.minmove.fleet.Searcher;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;

/** Shares one work limit among the searches behind one piece of advice. */
final class AdviceWorkBudget {
  static final int MAX_SEARCHES = 32;

  /** A search that cannot prove its answer uses all that it is given, so none is given it all. */
  private static final int SHARES = 8;

  /** For each server and job, what it takes to build a problem and to read its repair. */
  private static final long SET_UP_WORK = 100;

  /** For each server and job, the least with which a search is likely to find a repair. */
  private static final long LEAST_SEARCH_WORK = 200;

  private final SolveOptions options;
  private final Searcher searcher;
  private final long size;
  private long workLeft;
  private int searches;

  AdviceWorkBudget(Problem problem, SolveOptions options, Searcher searcher) {
    this.options = options;
    this.searcher = searcher;
    size = (long) problem.servers().size() + problem.jobs().size();
    workLeft = options.workLimit();
  }

  boolean remains() {
    return workLeft > 0 && searches < MAX_SEARCHES;
  }

  /** Counts work done outside a search. */
  void spend(long work) {
    workLeft -= work;
  }

  Repair solve(Problem problem) {
    long share = Math.max(options.workLimit() / SHARES, size * LEAST_SEARCH_WORK);
    Repair repair =
        searcher.solve(problem, options.withWorkLimit(Math.max(0, Math.min(share, workLeft))));
    searches++;
    spend(repair.work() + size * SET_UP_WORK);
    return repair;
  }
}
