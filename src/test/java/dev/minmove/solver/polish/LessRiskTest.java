package dev.minmove.solver.polish;

import static dev.minmove.solver.EndStates.OPTIONS;
import static dev.minmove.solver.EndStates.solved;
import static dev.minmove.solver.EndStates.written;
import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Fleets;
import dev.minmove.solver.LoadForecast;
import dev.minmove.solver.Problem;
import java.util.List;
import org.junit.jupiter.api.Test;

class LessRiskTest {
  /** Every job is expected to keep its load, and one of them to swing by as much again. */
  private static List<String> planWithRestless(String restless, Fleets fleet) {
    Problem problem = fleet.problem();
    LoadForecast forecast =
        new LoadForecast() {
          @Override
          public double mean(int job, String resource) {
            return (double) problem.jobs().get(job).load().thousandths(resource);
          }

          @Override
          public double variance(int job, String resource) {
            double mean = mean(job, resource);
            return problem.jobs().get(job).id().equals(restless) ? mean * mean : 0;
          }
        };
    return written(solved(problem, OPTIONS.withForecast(forecast)).moves());
  }

  @Test
  void avoidsARoomierTargetWhoseLoadSwings() {
    Fleets fleet =
        fleet().server("a", 1).job("x", 4).server("b", 12).job("y", 5).server("c", 12).job("z", 6);
    assertThat(planWithRestless("y", fleet)).containsExactly("x>c 1");
    assertThat(planWithRestless("z", fleet)).containsExactly("x>b 1");
  }

  @Test
  void sendsTheRestlessJobToWhereThereIsRoomForIt() {
    Fleets fleet = fleet().server("a", 9).job("x", 5).job("y", 6).server("b", 50);
    assertThat(planWithRestless("x", fleet)).containsExactly("x>b 1");
    assertThat(planWithRestless("y", fleet)).containsExactly("y>b 1");
  }
}
