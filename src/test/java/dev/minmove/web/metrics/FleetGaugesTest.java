package dev.minmove.web.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.view.FleetSummary;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FleetGaugesTest {
  private static final Instant NOW = Instant.ofEpochSecond(10_000);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final FleetGauges gauges = new FleetGauges(registry, InstantSource.fixed(NOW));

  @Test
  void fleetsBeyondTheLimitShareOneSeries() {
    gauges.update(
        IntStream.range(0, FleetGauges.MOST_NAMED + 3)
            .mapToObj(age -> fleet("f" + age, age))
            .toList());

    assertThat(series("minmove_servers"))
        .hasSize(FleetGauges.MOST_NAMED + 1)
        .contains("{fleet=\"_other\"} 6.0");
    assertThat(series("minmove_active_plan_age_seconds")).contains("{fleet=\"_other\"} 202.0");
  }

  @Test
  void aFleetThatLeavesTakesItsSeriesAndIdsStayText() {
    gauges.update(List.of(fleet("a\"b\n", 1), fleet("gone", 1)));
    gauges.update(List.of(fleet("a\"b\n", 5)));

    assertThat(series("minmove_active_plan_age_seconds"))
        .containsExactly("{fleet=\"a\\\"b\\n\"} 5.0");
  }

  private List<String> series(String name) {
    return registry
        .scrape()
        .lines()
        .filter(line -> line.startsWith(name))
        .map(line -> line.substring(name.length()))
        .toList();
  }

  private static FleetSummary fleet(String id, int planAgeSeconds) {
    return new FleetSummary(
        id,
        NOW,
        0,
        2,
        3,
        1,
        0,
        0,
        0,
        "plan",
        NOW.minusSeconds(planAgeSeconds),
        1,
        null,
        false,
        -1,
        0,
        0);
  }
}
