package dev.minmove.fleet.inventory;

/**
 * How a job's load has varied: for each resource a count, and a mean and a variance in which old
 * readings fade. They lie in one array, as a daemon may hold a million.
 */
public final class LoadHistory {
  /** How many numbers there are for each resource. */
  static final int NUMBERS = 3;

  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int VARIANCE = 2;

  /** The weight of a reading is one in so many, once there have been that many. */
  private static final int MEMORY = 60;

  /** A spike tends to last a little, so the latest reading has this share in what is expected. */
  private static final double PERSISTENCE = 0.15;

  /** Until readings say otherwise, a load is taken to stray by this share of itself. */
  private static final double FIRST_DEVIATION = 0.1;

  private LoadHistory() {}

  /** Counts a reading of the resource at an index. */
  static void add(float[] history, int index, long amount) {
    int at = index * NUMBERS;
    float count = Math.min(MEMORY, history[at + COUNT] + 1);
    double weight = 1.0 / count;
    double step = (double) amount - history[at + MEAN];
    history[at + COUNT] = count;
    history[at + MEAN] = (float) (history[at + MEAN] + weight * step);
    history[at + VARIANCE] =
        (float)
            (count == 1
                ? firstVariance(amount)
                : (1 - weight) * (history[at + VARIANCE] + weight * step * step));
  }

  private static double firstVariance(long amount) {
    double deviation = FIRST_DEVIATION * (double) amount;
    return deviation * deviation;
  }

  static boolean isEmpty(float[] history) {
    for (int at = COUNT; at < history.length; at += NUMBERS) {
      if (history[at] > 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns the load that a job is expected to have, in thousandths. */
  public static double mean(JobEntry job, String resource) {
    int at = find(job, resource);
    double latest = (double) job.load.thousandths(resource);
    return at < 0 || job.history == null
        ? latest
        : PERSISTENCE * latest + (1 - PERSISTENCE) * job.history[at + MEAN];
  }

  /** Returns the variance of that load. */
  public static double variance(JobEntry job, String resource) {
    int at = find(job, resource);
    return at < 0 || job.history == null
        ? firstVariance(job.load.thousandths(resource))
        : job.history[at + VARIANCE];
  }

  private static int find(JobEntry job, String resource) {
    int index = job.indexOf(resource);
    return index < 0 || job.history == null || job.history[index * NUMBERS + COUNT] == 0
        ? -1
        : index * NUMBERS;
  }
}
