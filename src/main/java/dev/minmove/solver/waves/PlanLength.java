package dev.minmove.solver.waves;

import java.util.Comparator;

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

  private static final Comparator<PlanLength> ORDER =
      Comparator.comparingLong(PlanLength::wavesStopped)
          .thenComparingLong(PlanLength::stopHarm)
          .thenComparingInt(PlanLength::waves);

  static long harmOfStop(long waves) {
    return waves == 0 ? 0 : HARM_OF_A_RESTART + waves * waves;
  }

  @Override
  public int compareTo(PlanLength other) {
    return ORDER.compare(this, other);
  }
}
