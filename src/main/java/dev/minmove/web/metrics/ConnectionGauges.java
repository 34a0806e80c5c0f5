package dev.minmove.web.metrics;

import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.health.ConnectionStatus.ConnectionState;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The health of every feed and executor, whichever instance runs it. */
final class ConnectionGauges {
  private static final int MOST_ERROR_CHARACTERS = 200;

  /** A gauge, and its series for a connection; null where it has none. */
  private record Series(
      MultiGauge gauge, Function<ConnectionStatus, MultiGauge.@Nullable Row<?>> row) {}

  private final MeterRegistry registry;
  private final InstantSource clock;
  private final List<Series> all = new ArrayList<>();

  ConnectionGauges(MeterRegistry registry, InstantSource clock) {
    this.registry = registry;
    this.clock = clock;
    add(
        "up",
        "0 while a feed or executor is failing or has stopped",
        status ->
            MultiGauge.Row.of(
                tags(status),
                status.state() == ConnectionState.FAILING
                        || status.state() == ConnectionState.STOPPED
                    ? 0
                    : 1));
    add(
        "failures",
        "Failures since the present instance took the connection over",
        status -> MultiGauge.Row.of(tags(status), status.failures()));
    add(
        "last.success.age.seconds",
        "Time since it last observed the platform, or made a move",
        status -> age(tags(status), status.lastSuccess()));
    add(
        "last.error.age.seconds",
        "Time since its last error, which the label gives",
        status ->
            status.lastError() == null
                ? null
                : age(tags(status).and("error", start(status.lastError())), status.lastErrorAt()));
  }

  /** Drops the series of connections that are gone, and of earlier errors. */
  void update(List<ConnectionStatus> statuses) {
    for (Series series : all) {
      List<MultiGauge.Row<?>> rows = new ArrayList<>();
      for (ConnectionStatus status : statuses) {
        MultiGauge.Row<?> row = series.row.apply(status);
        if (row != null) {
          rows.add(row);
        }
      }
      series.gauge.register(rows, true);
    }
  }

  private MultiGauge.@Nullable Row<?> age(Tags tags, @Nullable Instant since) {
    return since == null ? null : MultiGauge.Row.of(tags, Metrics.secondsSince(since, clock));
  }

  private static Tags tags(ConnectionStatus status) {
    return Tags.of("fleet", status.fleet())
        .and("role", status.role().name().toLowerCase(Locale.ROOT))
        .and("name", status.name())
        .and("type", status.type());
  }

  private static String start(String error) {
    int length = Math.min(MOST_ERROR_CHARACTERS, error.codePointCount(0, error.length()));
    return error.substring(0, error.offsetByCodePoints(0, length));
  }

  private void add(
      String name, String help, Function<ConnectionStatus, MultiGauge.@Nullable Row<?>> row) {
    all.add(
        new Series(
            MultiGauge.builder("minmove.connection." + name).description(help).register(registry),
            row));
  }
}
