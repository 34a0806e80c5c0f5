package dev.minmove.solver.live;

import dev.minmove.solver.Job;
import dev.minmove.solver.engine.DefaultSearch;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.waves.Ordering;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds other repairs than one that needs stops, by pinning jobs of its cycles and searching again.
 * Unlike polishing, this can change which servers give up jobs.
 */
final class CycleBreaker {
  private static final long LEAST_WORK_PER_SEARCH = 500_000;
  private static final int FAILURES_BEFORE_RESTART = 3;

  private final Instance instance;
  private final WorkBudget budget;
  private final Ordering first;
  private final long leastCost;
  private final long workPerSearch;
  private final SeededRandom random;
  private Ordering latest;
  private List<Job> jobs;
  private int failures;

  /** Each search may take twice the work that led to the first repair. */
  CycleBreaker(Ordering first, long leastCost, WorkBudget budget, long workOfFirst) {
    this.first = first;
    this.leastCost = leastCost;
    this.budget = budget;
    random = budget.random(1);
    instance = first.routes().instance();
    workPerSearch = Math.max(LEAST_WORK_PER_SEARCH, 2 * workOfFirst);
    latest = first;
    jobs = instance.problem().jobs();
  }

  /** Makes one attempt at a repair that costs less than this. The first must still have stops. */
  @Nullable Ordering next(long toBeat) {
    // Setting up a search cannot be interrupted, so it is paid for first.
    budget.spend(2_000 + 100L * instance.jobs());
    if (budget.exhausted()) {
      return null;
    }
    if (failures == FAILURES_BEFORE_RESTART || latest.stops() == 0) {
      latest = first;
      jobs = instance.problem().jobs();
      failures = 0;
    }
    List<Job> pinned = withOneMorePinned();
    int[] target =
        DefaultSearch.between(
            instance.derive(instance.problem().withJobs(pinned)),
            leastCost,
            toBeat,
            budget.stage(0, workPerSearch));
    // What a search finds as the budget ends, a longer run might never see.
    if (budget.exhausted() || target == null) {
      failures++;
      return null;
    }
    jobs = pinned;
    failures = 0;
    latest = Ordering.of(instance, target);
    budget.spend(latest.work());
    return latest;
  }

  private List<Job> withOneMorePinned() {
    int[] knotted = IntStream.range(0, latest.routes().size()).filter(latest::knotted).toArray();
    int number = latest.routes().job(knotted[random.below(knotted.length)]);
    Job job = jobs.get(number);
    List<Job> pinned = new ArrayList<>(jobs);
    pinned.set(number, job.withPinned(true));
    return pinned;
  }
}
