package dev.minmove.solver.waves;

import dev.minmove.solver.model.Instance;
import java.util.ArrayList;
import java.util.List;

/** Puts the moves to an end state in a safe order. */
public final class Sequencer {
  private Sequencer() {}

  public static List<Step> order(Instance instance, int[] target) {
    Occupancy occupancy = new Occupancy(instance);
    List<Step> steps = new ArrayList<>();
    List<Step> waiting = new ArrayList<>();
    for (int job = 0; job < target.length; job++) {
      if (target[job] != instance.home(job)) {
        waiting.add(Step.move(job, instance.home(job), target[job]));
      }
    }
    List<Step> restarts = new ArrayList<>();
    while (!waiting.isEmpty()) {
      List<Step> blocked = new ArrayList<>();
      for (Step step : waiting) {
        if (occupancy.fits(step.job(), step.to())) {
          occupancy.move(step.job(), step.from(), step.to());
          steps.add(step);
        } else {
          blocked.add(step);
        }
      }
      if (blocked.size() == waiting.size()) {
        Step step = blocked.remove(blocked.size() - 1);
        if (step.from() != Instance.NOWHERE) {
          occupancy.remove(step.job(), step.from());
          steps.add(new Step(Step.Kind.STOP, step.job(), step.from(), step.to()));
        }
        restarts.add(step);
      }
      waiting = blocked;
    }
    steps.addAll(restarts);
    return steps;
  }
}
