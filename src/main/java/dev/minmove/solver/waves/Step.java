package dev.minmove.solver.waves;

/**
 * One step of a plan that does one thing at a time. After each step that puts a job on a server,
 * that server is legal.
 */
public record Step(Kind kind, int job, int from, int to) {
  /** What a step does. */
  public enum Kind {
    /** Takes the job to its target, where it starts again if it was stopped. */
    MOVE,
    /** Frees the job's source ahead of its move. */
    STOP
  }

  public static Step move(int job, int from, int to) {
    return new Step(Kind.MOVE, job, from, to);
  }
}
