package dev.minmove.solver;

/**
 * How the jobs' loads are expected to vary. Among repairs that are equally cheap and short, the
 * solver then prefers the one whose servers are least likely to overflow next.
 *
 * <p>A job is known by its index in {@link Problem#jobs}, and amounts are in thousandths, as in
 * {@link Resources}. The same question must always get the same answer.
 */
public interface LoadForecast {
  /** Returns the load that a job is expected to have. */
  double mean(int job, String resource);

  /** Returns the variance of that load. */
  double variance(int job, String resource);
}
