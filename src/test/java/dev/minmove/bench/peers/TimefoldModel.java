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
import dev.minmove.solver.model.Instance;
import java.util.List;

/**
 * The problem in the shape of Timefold's cloud balancing example: a job is an entity whose variable
 * is its server. {@link TimefoldScore} scores it.
 */
public final class TimefoldModel {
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

    Instance fleet;

    /** Set on the working solution, so that moves can be drawn where the trouble is. */
    TimefoldScore tally;
  }

  private TimefoldModel() {}
}
