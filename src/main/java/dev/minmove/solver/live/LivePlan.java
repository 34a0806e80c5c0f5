package dev.minmove.solver.live;

import dev.minmove.solver.waves.SerialStep;
import java.util.List;

/**
 * Live moves in a safe order.
 *
 * @param troubles the servers left broken, the jobs on them that break a rule other than capacity,
 *     and the jobs left without a place
 */
record LivePlan(List<SerialStep> steps, long troubles, long cost) {
  boolean complete() {
    return troubles == 0;
  }

  boolean betterThan(LivePlan other) {
    return troubles != other.troubles ? troubles < other.troubles : cost < other.cost;
  }
}
