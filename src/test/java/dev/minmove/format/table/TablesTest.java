package dev.minmove.format.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.Samples;
import dev.minmove.solver.Move;
import java.util.List;
import org.junit.jupiter.api.Test;

class TablesTest {
  @Test
  void aPlanShowsItsCauseMovesAndWhatIsLeft() {
    assertThat(Tables.plan(Samples.plan()))
        .isEqualTo(
            """
        2026-01-05T09:30:00.250Z  shop  plan shop-2, supersedes shop-1
          web-1 is over its cpu
          INFEASIBLE: no full repair exists; 2 moves in 2 waves, 1 stop, cost 5
          WAVE  JOB  FROM   TO     HOW
          2     a    web-1  web-2  stop in wave 1
          1     b    -      web-1  start
          UNRESOLVED  JOB  REASON
          web-3       -    short of 2 cpu
          -           c    fits nowhere
        """);
  }

  @Test
  void idsCannotControlTheTerminal() {
    Plan plan = Samples.plan("f\033[2J", List.of(new Move("a\r\nb", "\007", "t", 1, null)));
    assertThat(Tables.plan(plan) + Tables.notice(Samples.notice(NoticeType.PLAN_SHADOWED, plan)))
        .contains("f\\u001b[2J", "a\\r\\nb")
        .doesNotContainPattern("[\\p{Cntrl}&&[^\n]]");
  }
}
