package dev.minmove.bench.peers;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.entity.PlanningPin;
import ai.timefold.solver.core.api.domain.lookup.PlanningId;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningScore;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.ProblemFactCollectionProperty;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import ai.timefold.solver.core.api.score.stream.Constraint;
import ai.timefold.solver.core.api.score.stream.ConstraintCollectors;
import ai.timefold.solver.core.api.score.stream.ConstraintFactory;
import ai.timefold.solver.core.api.score.stream.ConstraintProvider;
import dev.minmove.solver.model.Instance;
import java.util.ArrayList;
import java.util.List;

/**
 * The problem in the shape of Timefold's cloud balancing example: a job is an entity whose variable
 * is its server, an overload costs hard score by its size, and a move costs soft score.
 */
public final class TimefoldModel implements ConstraintProvider {
  /** A server. */
  public record Machine(int number) {}

  /** A job. */
  @PlanningEntity
  public static class Task {
    @PlanningId public Integer number;
    @PlanningPin public boolean pinned;
    @PlanningVariable public Machine machine;

    int server() {
      return machine.number();
    }
  }

  /** A fleet. */
  @PlanningSolution
  public static class Balance {
    @ProblemFactCollectionProperty @ValueRangeProvider public List<Machine> machines;

    @PlanningEntityCollectionProperty public List<Task> tasks;
    @PlanningScore public HardSoftLongScore score;
  }

  /** Timefold builds this class by reflection, so the fleet's shape can reach it no other way. */
  static final ThreadLocal<Instance> FLEET = new ThreadLocal<>();

  @Override
  public Constraint[] defineConstraints(ConstraintFactory factory) {
    Instance fleet = FLEET.get();
    List<Constraint> constraints = new ArrayList<>();
    long typicalLoad = 1;
    for (int r = 0; r < fleet.resources(); r++) {
      constraints.add(capacity(factory, fleet, r));
      typicalLoad = Math.max(typicalLoad, fleet.capacity(0, r) / 10);
    }
    HardSoftLongScore brokenRule = HardSoftLongScore.ofHard(typicalLoad);
    constraints.add(
        factory
            .forEach(Task.class)
            .filter(task -> !fleet.allows(task.number, task.server()))
            .penalize(brokenRule)
            .asConstraint("labels and states"));
    if (fleet.rules().counters() > 0) {
      constraints.add(
          factory
              .forEach(Task.class)
              .filter(task -> fleet.rules().seats(task.number).length > 0)
              .groupBy(
                  Task::server,
                  task -> fleet.rules().seats(task.number)[0].counter(),
                  ConstraintCollectors.count())
              .penalize(brokenRule, (server, group, count) -> count - 1)
              .asConstraint("anti-affinity"));
    }
    constraints.add(
        factory
            .forEach(Task.class)
            .filter(task -> task.server() != fleet.home(task.number))
            .penalizeLong(HardSoftLongScore.ONE_SOFT, task -> fleet.cost(task.number))
            .asConstraint("moves"));
    return constraints.toArray(Constraint[]::new);
  }

  private static Constraint capacity(ConstraintFactory factory, Instance fleet, int resource) {
    return factory
        .forEach(Task.class)
        .groupBy(
            Task::server, ConstraintCollectors.sumLong(task -> fleet.load(task.number, resource)))
        .filter((server, load) -> load > fleet.capacity(server, resource))
        .penalizeLong(
            HardSoftLongScore.ONE_HARD, (server, load) -> load - fleet.capacity(server, resource))
        .asConstraint("capacity " + resource);
  }
}
