package dev.minmove.solver.waves;

import dev.minmove.solver.model.Instance;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * One step of a plan that does one thing at a time. After each step that puts a job on a server,
 * that server is within its capacity and the job's rules hold there.
 *
 * @param wave the wave that it runs in if nothing limits the moves of a wave; 0 if not yet known
 */
public record SerialStep(StepAction kind, int job, int from, int to, int wave) {
  /** Within a wave, stops come first. */
  public static final Comparator<SerialStep> BY_WAVE =
      Comparator.comparingLong(step -> 2L * step.wave + (step.kind == StepAction.STOP ? 0 : 1));

  /** What a step does. */
  public enum StepAction {
    /** Takes the job to its target, where it starts again if it was stopped. */
    MOVE,
    /** Frees the job's source ahead of its move. */
    STOP
  }

  public SerialStep(StepAction kind, int job, int from, int to) {
    this(kind, job, from, to, 0);
  }

  public SerialStep in(int otherWave) {
    return new SerialStep(kind, job, from, to, otherWave);
  }

  public static SerialStep stop(int job, int from, int to) {
    return new SerialStep(StepAction.STOP, job, from, to);
  }

  public static SerialStep move(int job, int from, int to) {
    return new SerialStep(StepAction.MOVE, job, from, to);
  }

  /** Returns what the moves among some steps cost. */
  public static long cost(Instance instance, List<SerialStep> steps) {
    long sum = 0;
    for (SerialStep step : steps) {
      sum += step.kind() == StepAction.MOVE ? instance.cost(step.job()) : 0;
    }
    return sum;
  }

  /** Returns whether some steps move a job more than once. */
  public static boolean parksAJob(List<SerialStep> steps) {
    BitSet moved = new BitSet();
    for (SerialStep step : steps) {
      if (step.kind() == StepAction.MOVE) {
        if (moved.get(step.job())) {
          return true;
        }
        moved.set(step.job());
      }
    }
    return false;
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
