package dev.minmove.web.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.health.ConnectionStatus.ConnectionState;
import dev.minmove.connect.health.ConnectionStatus.Role;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConnectionGaugesTest {
  private static final Instant NOW = Instant.ofEpochSecond(10_000);
  private static final String LABELS = "fleet=\"shop\",name=\"file\",role=\"feed\",type=\"file\"}";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final ConnectionGauges gauges = new ConnectionGauges(registry, InstantSource.fixed(NOW));

  @Test
  void onlyTheLastErrorHasASeriesAndItStaysText() {
    gauges.update(List.of(feed(ConnectionState.FAILING, "an earlier one")));
    gauges.update(List.of(feed(ConnectionState.OK, "no \"jobs\"\nhere")));

    assertThat(series())
        .containsExactlyInAnyOrder(
            "up{" + LABELS + " 1.0",
            "failures{" + LABELS + " 3.0",
            "last_success_age_seconds{" + LABELS + " 5.0",
            "last_error_age_seconds{error=\"no \\\"jobs\\\"\\nhere\"," + LABELS + " 60.0");
  }

  @Test
  void aLongErrorIsCutBetweenCharacters() {
    gauges.update(List.of(feed(ConnectionState.STOPPED, "x" + "🚀".repeat(300))));

    assertThat(series())
        .contains(
            "up{" + LABELS + " 0.0",
            "last_error_age_seconds{error=\"x" + "🚀".repeat(199) + "\"," + LABELS + " 60.0");
  }

  @Test
  void aConnectionThatIsGoneTakesItsSeries() {
    gauges.update(List.of(feed(ConnectionState.FAILING, "refused")));
    gauges.update(List.of());

    assertThat(series()).isEmpty();
  }

  private List<String> series() {
    String prefix = "minmove_connection_";
    return registry
        .scrape()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }

  private static ConnectionStatus feed(ConnectionState state, String error) {
    return new ConnectionStatus(
        "shop",
        Role.FEED,
        "file",
        "file",
        state,
        "host",
        NOW,
        NOW.minusSeconds(5),
        error,
        NOW.minusSeconds(60),
        3);
  }
}
