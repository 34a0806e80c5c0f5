package dev.minmove.web.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.connect.health.ConnectionBoard;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.kafka.daemon.ClusterWatch;
import dev.minmove.kafka.daemon.DaemonReadiness;
import dev.minmove.kafka.stream.LocalFleets;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import jakarta.inject.Named;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/** Serves the metrics, and reads the gauges as it does. */
@Controller(produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class MetricsController {
  private static final long PATIENCE_SECONDS = 2;

  private final Metrics metrics;
  private final LocalFleets fleets;
  private final ExecutorService executor;
  private final ConnectionBoard board;
  private final FleetGauges gauges;
  private final ConnectionGauges connections;
  private List<FleetSummary> known = List.of();
  private CompletableFuture<List<FleetSummary>> reading = CompletableFuture.completedFuture(known);

  MetricsController(
      Metrics metrics,
      LocalFleets fleets,
      ClusterWatch cluster,
      DaemonReadiness readiness,
      ConnectionBoard board,
      @Named(TaskExecutors.BLOCKING) ExecutorService executor) {
    this.metrics = metrics;
    this.fleets = fleets;
    this.executor = executor;
    this.gauges = new FleetGauges(metrics.registry(), InstantSource.system());
    this.board = board;
    this.connections = new ConnectionGauges(metrics.registry(), InstantSource.system());
    ProgressGauges.register(metrics.registry(), readiness, cluster, fleets);
  }

  /** A long search or an outage must not fail the scrape, so the gauges keep their last values. */
  @Get("/prometheus")
  synchronized HttpResponse<byte[]> scrape() {
    if (reading.isDone()) {
      known = reading.exceptionally(failure -> known).join();
      reading = CompletableFuture.supplyAsync(() -> fleets.readAll(Fleet::summary), executor);
    }
    List<FleetSummary> last = known;
    known =
        reading
            .exceptionally(failure -> last)
            .completeOnTimeout(last, PATIENCE_SECONDS, TimeUnit.SECONDS)
            .join();
    gauges.update(known);
    connections.update(board.statuses());
    return HttpResponse.ok(metrics.scrape().getBytes(UTF_8))
        .contentType("text/plain; version=0.0.4; charset=utf-8");
  }
}
