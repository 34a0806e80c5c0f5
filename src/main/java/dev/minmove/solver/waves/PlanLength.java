package dev.minmove.solver.waves;

/**
 * How long a plan disturbs a fleet. Less is better, in the order of the components.
 *
 * @param wavesStopped the waves that jobs spend stopped, added up
 * @param stopHarm lowest where that time is shared among stops that are neither many nor long
 */
public record PlanLength(long wavesStopped, long stopHarm, int waves)
    implements Comparable<PlanLength> {
  /** With this, a cycle of up to four moves gets one stop, and a longer one gets several. */
  private static final int HARM_OF_A_RESTART = 12;

  static long harmOfStop(long waves) {
    return waves == 0 ? 0 : HARM_OF_A_RESTART + waves * waves;
  }

  @Override
  public int compareTo(PlanLength other) {
    int order = Long.compare(wavesStopped, other.wavesStopped);
    order = order != 0 ? order : Long.compare(stopHarm, other.stopHarm);
    return order != 0 ? order : Integer.compare(waves, other.waves);
  }
}
