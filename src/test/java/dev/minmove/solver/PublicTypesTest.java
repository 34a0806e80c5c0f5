package dev.minmove.solver;

import static dev.minmove.solver.EndStates.OPTIONS;
import static dev.minmove.solver.Fleets.fleet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class PublicTypesTest {
  private static void assertRefused(ThrowingCallable call, String message) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message);
  }

  @Property(seed = "1")
  void amountsPrintAsPlainDecimals(@ForAll long thousandths) {
    assertThat(Resources.format(thousandths))
        .isEqualTo(BigDecimal.valueOf(thousandths, 3).stripTrailingZeros().toPlainString());
  }

  @Test
  void badInputIsRefusedByName() {
    assertRefused(
        () -> fleet().server("a", 1).server("a", 1).problem(), "server a is listed twice");
    assertRefused(() -> fleet().newJob("x", 1).newJob("x", 1).problem(), "job x is listed twice");
    assertRefused(
        () -> new Problem(List.of(), List.of(new Job("x", Resources.NONE, "a"))), "on server a");
    assertRefused(() -> fleet().newJob("x", 1).costing(0), "job x has moveCost 0");
    assertRefused(() -> Resources.of("cpu", -1), "cpu is -1");
    assertRefused(() -> Resources.of("disk", Long.MAX_VALUE), "disk is " + Long.MAX_VALUE);
    assertRefused(() -> SolveOptions.within(Duration.ofMillis(-1)), "negative");
    assertRefused(() -> OPTIONS.withConcurrency(0, 1), "at least 1");
  }

  @Test
  void healthyFleetIsOptimalWithNoMovesEvenWithNoTime() {
    for (Problem problem :
        List.of(fleet().problem(), fleet().server("a", 1).job("x", 1).problem())) {
      for (boolean allowStops : new boolean[] {true, false}) {
        Repair repair = Solver.solve(problem, OPTIONS.withAllowStops(allowStops).withWorkLimit(0));
        assertThat(repair.status()).isEqualTo(Status.OPTIMAL);
        assertThat(repair.moves()).isEmpty();
      }
    }
  }
}
