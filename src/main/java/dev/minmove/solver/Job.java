package dev.minmove.solver;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A job and where it runs now.
 *
 * @param server null for a job that has no place yet; placing it is a move
 * @param pinned whether the job must stay on its server; no effect on a job without one
 * @param moveCost what one move of it costs; positive
 * @param antiAffinity jobs with the same value never share a server
 * @param requires labels that its server must have
 */
public record Job(
    String id,
    Resources load,
    @Nullable String server,
    boolean pinned,
    int moveCost,
    @Nullable String antiAffinity,
    Map<String, String> requires) {
  /** Checks the cost and copies the labels. */
  public Job {
    if (moveCost < 1) {
      throw new IllegalArgumentException(
          "job " + id + " has moveCost " + moveCost + "; it must be at least 1");
    }
    requires = Labels.sortedCopy(requires);
  }

  /** A job that may go anywhere, at a cost of 1. */
  public Job(String id, Resources load, @Nullable String server) {
    this(id, load, server, false, 1, null, Map.of());
  }
}
