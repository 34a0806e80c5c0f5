package dev.minmove.fleet.advice;

import dev.minmove.fleet.Searcher;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Survival;
import dev.minmove.solver.groups.LossTrials;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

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

  /** Lets the next question have its full number of searches. The work stays shared. */
  void nextQuestion() {
    searches = 0;
  }

  private SolveOptions share() {
    long share = Math.max(options.workLimit() / SHARES, size * LEAST_SEARCH_WORK);
    return options.withWorkLimit(Math.max(0, Math.min(share, workLeft)));
  }

  /**
   * Returns the losses that a repaired fleet is not known to survive. Those of a pinned job's
   * server are left out, as no number of servers changes them.
   */
  List<String> riskyLosses(Problem repaired, String label) {
    if (repaired.servers().stream().allMatch(server -> server.label(label) == null)) {
      return List.of();
    }
    SolveOptions share = share();
    Survival survival = Solver.survival(repaired, label, share, Backstop.NEVER);
    spend(survival.undecided().isEmpty() ? size * SET_UP_WORK : share.workLimit());
    Set<String> pinnedTo = new HashSet<>();
    repaired.jobs().stream()
        .filter(Job::pinned)
        .forEach(job -> pinnedTo.add(String.valueOf(job.server())));
    Set<String> beyondHelp = new HashSet<>();
    repaired.servers().stream()
        .filter(server -> pinnedTo.contains(server.id()))
        .forEach(server -> beyondHelp.add(LossTrials.domain(server, label)));
    return Stream.concat(
            survival.fails().stream().map(Survival.Failure::domain), survival.undecided().stream())
        .filter(domain -> !beyondHelp.contains(domain))
        .toList();
  }

  Repair solve(Problem problem) {
    Repair repair = searcher.solve(problem, share());
    searches++;
    spend(repair.work() + size * SET_UP_WORK);
    return repair;
  }
}
