package dev.minmove.solver.waves;

import dev.minmove.solver.model.Instance;
import java.util.List;

/**
 * One step of a plan that does one thing at a time. After each step that puts a job on a server,
 * that server is legal.
 */
public record SerialStep(Kind kind, int job, int from, int to) {
  /** What a step does. */
  public enum Kind {
    /** Takes the job to its target, where it starts again if it was stopped. */
    MOVE,
    /** Frees the job's source ahead of its move. */
    STOP
  }

  public static SerialStep move(int job, int from, int to) {
    return new SerialStep(Kind.MOVE, job, from, to);
  }

  /** Returns what the moves among some steps cost. */
  public static long cost(Instance instance, List<SerialStep> steps) {
    long sum = 0;
    for (SerialStep step : steps) {
      sum += step.kind() == Kind.MOVE ? instance.cost(step.job()) : 0;
    }
    return sum;
  }

  /** Returns where some steps leave each job. */
  public static int[] endState(Instance instance, List<SerialStep> steps) {
    int[] target = instance.homes();
    for (SerialStep step : steps) {
      target[step.job()] = step.to();
    }
    return target;
  }
}
