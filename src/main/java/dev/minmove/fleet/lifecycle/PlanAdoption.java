package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.Observations;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.solver.Move;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns a plan's moves into steps. It goes by the plan alone, so a plan read from a record leaves
 * the same state as it did when it was made.
 */
final class PlanAdoption {
  private final FleetContext context;
  private final Inventory inventory;
  private final TrackedMoves steps;
  private final Plans plans;
  private final MoveTransitions transitions;

  PlanAdoption(
      FleetContext context,
      Inventory inventory,
      TrackedMoves steps,
      Plans plans,
      MoveTransitions transitions) {
    this.context = context;
    this.inventory = inventory;
    this.steps = steps;
    this.plans = plans;
    this.transitions = transitions;
  }

  /**
   * Adopts a plan whose new steps start as {@code PROPOSED}, or as {@code WAITING} if published.
   */
  void adopt(Plan plan, MoveState initial) {
    boolean published = initial == MoveState.WAITING;
    long number = Math.max(plans.numberOf(plan.id()), plans.count);
    plans.count = number;
    List<Move> moves = plan.repair().moves();
    int shift = steps.shift();
    if (steps.open.size() == 0) {
      plans.reportedWave = 0;
    }
    Set<TrackedMove> dropped = new HashSet<>(steps.open.toList());
    @Nullable TrackedMove[] kept = new TrackedMove[moves.size()];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = takeMatch(moves.get(i), dropped);
    }
    if (published) {
      steps.open.toList().stream()
          .filter(dropped::contains)
          .forEach(step -> transitions.withdraw(step, "its successor leaves out a move"));
    }
    Set<String> moved = new HashSet<>();
    for (int i = 0; i < kept.length; i++) {
      AdoptedMove entry =
          new AdoptedMove(moves.get(i), i, number, shift, !moved.add(moves.get(i).job()));
      TrackedMove step = kept[i];
      if (step == null || !step.state.isOpen()) {
        add(entry, initial, plan);
      } else if (published) {
        carry(step, entry);
      }
    }
  }

  private record AdoptedMove(Move move, int position, long plan, int shift, boolean secondHop) {
    void applyTo(TrackedMove step) {
      step.schedule(move, shift);
      step.position = position;
      step.lastPlan = plan;
      step.sharedPlan = secondHop ? plan : step.sharedPlan;
    }
  }

  private @Nullable TrackedMove takeMatch(Move move, Set<TrackedMove> unmatched) {
    JobEntry job = inventory.job(move.job());
    for (TrackedMove step : job == null ? List.<TrackedMove>of() : steps.of(job)) {
      if (step.to.equals(move.to()) && unmatched.remove(step)) {
        return step;
      }
    }
    return null;
  }

  /** A move under way keeps its deadline, or a string of successors would keep it for ever. */
  private void carry(TrackedMove kept, AdoptedMove entry) {
    steps.change(
        kept,
        step -> {
          entry.applyTo(step);
          if (step.state == MoveState.UNDER_WAY) {
            step.deadline = Math.min(step.deadline, plans.deadline);
          }
        });
  }

  private long plannedAt(JobEntry job, Plan plan) {
    long cause = Math.min(FleetClock.millis(plan.time()), context.clock().wallMillis());
    return context.isEngineOne()
        ? FleetClock.NONE
        : Math.max(cause, inventory.observations().timeOf(job, Observations.PLACE));
  }

  private void add(AdoptedMove entry, MoveState initial, Plan plan) {
    JobEntry job = inventory.job(entry.move().job());
    ServerEntry target = inventory.server(entry.move().to());
    // Only a plan from a damaged record can name what is not there, and the audit says so.
    if (job != null && target != null && target.isKnown()) {
      transitions.forgetOld(job);
      steps.add(
          job,
          target.id(),
          step -> {
            entry.applyTo(step);
            step.firstPlan = entry.plan();
            step.state = initial;
            step.plannedAt = plannedAt(job, plan);
          });
    }
  }
}
