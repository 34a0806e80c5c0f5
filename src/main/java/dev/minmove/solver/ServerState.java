package dev.minmove.solver;

/** Whether a server may keep its jobs, and whether it may take more. */
public enum ServerState {
  /** Keeps its jobs and takes more. */
  ACTIVE,
  /** Keeps its jobs and takes none. */
  CORDONED,
  /** Must be emptied. */
  DRAINING,
  /** Has failed, and must be emptied. */
  DOWN;

  /** Returns whether a job may stay on a server in this state. */
  public boolean keepsJobs() {
    return this == ACTIVE || this == CORDONED;
  }
}
