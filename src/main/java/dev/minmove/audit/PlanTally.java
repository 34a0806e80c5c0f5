package dev.minmove.audit;

import dev.minmove.fleet.output.Plan;
import java.util.ArrayList;
import java.util.List;

/** Counts one fleet's plans and proposals, in runs that one engine made. */
final class PlanTally {
  private final List<FleetResult.Run> runs = new ArrayList<>();

  void add(Plan plan, Check check) {
    String engine = plan.engineVersion();
    FleetResult.Run run = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (run != null && run.last().equals(plan.id())) {
      return; // An approved plan was counted as a proposal.
    }
    if (run == null || !run.engineVersion().equals(engine)) {
      runs.add(new FleetResult.Run(plan.id(), plan.id(), 1, engine, check));
    } else {
      runs.set(
          runs.size() - 1,
          new FleetResult.Run(run.first(), plan.id(), run.plans() + 1, engine, check));
    }
  }

  List<FleetResult.Run> runs() {
    return List.copyOf(runs);
  }
}
