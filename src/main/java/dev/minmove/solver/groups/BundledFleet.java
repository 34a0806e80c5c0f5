package dev.minmove.solver.groups;

import dev.minmove.solver.Job;
import dev.minmove.solver.LoadForecast;
import dev.minmove.solver.Resources;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A fleet as the searches see it: each bundle is one job, and a job that cannot move is pinned.
 *
 * <p>A bundle that is split starts on one of its anchors, as if the other members had come there.
 * That prices every end state exactly, except those in which it gathers on another anchor. So the
 * least cost over all choices of anchors is the true one.
 */
final class BundledFleet {
  private final Instance whole;
  private final Instance instance;
  private final List<List<Integer>> members = new ArrayList<>();
  private long gatheringCost;
  private long overpriced;
  private boolean reachesEveryEndState = true;

  /** Takes, for each bundle, the index of its anchor. */
  BundledFleet(Instance whole, Mobility mobility, List<Bundle> bundles, int[] anchors) {
    this.whole = whole;
    Map<Integer, Integer> ledBy = new HashMap<>();
    for (int i = 0; i < bundles.size(); i++) {
      ledBy.put(bundles.get(i).members().get(0), i);
    }
    List<Job> jobs = new ArrayList<>();
    Map<String, List<Job>> standsFor = new HashMap<>();
    for (int job = 0; job < whole.jobs(); job++) {
      List<Integer> company = mobility.company(job);
      Integer bundle = ledBy.get(job);
      if (company.size() == 1) {
        jobs.add(mobility.whyImmobile(company) == null ? given(job) : given(job).withPinned(true));
        members.add(company);
      } else if (bundle != null) {
        jobs.add(merge(bundles.get(bundle), anchors[bundle]));
        members.add(company);
        standsFor.put(given(job).id(), company.stream().map(this::given).toList());
      }
    }
    instance = new Instance(whole.problem().withJobs(jobs), standsFor);
  }

  private Job merge(Bundle bundle, int choice) {
    Map<String, Long> load = new TreeMap<>();
    int priority = Integer.MIN_VALUE;
    for (int job : bundle.members()) {
      given(job)
          .load()
          .toThousandths()
          .forEach(
              (name, amount) ->
                  load.merge(
                      name,
                      amount,
                      (sum, more) -> Math.min(Resources.MAX_THOUSANDTHS, sum + more)));
      priority = Math.max(priority, given(job).priority());
    }
    long total = bundle.totalCost(whole);
    Bundle.Anchor anchor =
        bundle.anchors().isEmpty()
            ? new Bundle.Anchor(Instance.NOWHERE, total)
            : bundle.anchors().get(choice);
    gatheringCost += total - anchor.saves();
    overpriced +=
        bundle.anchors().stream()
            .filter(other -> !other.equals(anchor))
            .mapToLong(Bundle.Anchor::saves)
            .max()
            .orElse(0);
    reachesEveryEndState &= bundle.mobile() || bundle.anchors().size() < 2;
    String home =
        anchor.server() == Instance.NOWHERE
            ? null
            : whole.problem().servers().get(anchor.server()).id();
    // A cost that is cut short keeps the bound valid; the plan's own cost is added up from its
    // moves.
    return new Job(given(bundle.members().get(0)).id(), Resources.ofThousandths(load), home)
        .withMoveCost((int) Math.min(Integer.MAX_VALUE, anchor.saves()))
        .withPinned(!bundle.mobile())
        .withPriority(priority);
  }

  private Job given(int job) {
    return whole.problem().jobs().get(job);
  }

  Instance instance() {
    return instance;
  }

  /** Returns what it costs to bring each bundle to its anchor. */
  long gatheringCost() {
    return gatheringCost;
  }

  /** Returns the most by which any end state costs less than it is priced at here. */
  long overpriced() {
    return overpriced;
  }

  /** Returns false if some bundle can gather on several servers, but is pinned to one here. */
  boolean reachesEveryEndState() {
    return reachesEveryEndState;
  }

  /** Returns a forecast for the bundles, taking their members to vary independently. */
  @Nullable LoadForecast forecast(@Nullable LoadForecast ofJobs) {
    return ofJobs == null
        ? null
        : new LoadForecast() {
          @Override
          public double mean(int job, String resource) {
            return members.get(job).stream().mapToDouble(each -> ofJobs.mean(each, resource)).sum();
          }

          @Override
          public double variance(int job, String resource) {
            return members.get(job).stream()
                .mapToDouble(each -> ofJobs.variance(each, resource))
                .sum();
          }
        };
  }

  /** Returns the moves of the real jobs that some steps stand for, after those to the anchors. */
  List<Leg> legs(List<SerialStep> steps) {
    BitSet moved = new BitSet();
    BitSet stopped = new BitSet();
    steps.forEach(
        step -> (step.kind() == SerialStep.StepAction.STOP ? stopped : moved).set(step.job()));
    List<Leg> legs = new ArrayList<>();
    for (int job = 0; job < instance.jobs(); job++) {
      int anchor = instance.home(job);
      if (!moved.get(job)
          && anchor != Instance.NOWHERE
          && members.get(job).stream().anyMatch(each -> whole.home(each) != anchor)) {
        legs.add(new Leg(members.get(job), anchor, false));
      }
    }
    for (SerialStep step : steps) {
      if (step.kind() == SerialStep.StepAction.MOVE) {
        legs.add(new Leg(members.get(step.job()), step.to(), stopped.get(step.job())));
      }
    }
    return legs;
  }
}
