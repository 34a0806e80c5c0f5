package dev.minmove.web.metrics;

import dev.minmove.kafka.daemon.ClusterWatch;
import dev.minmove.kafka.daemon.DaemonReadiness;
import dev.minmove.kafka.stream.LocalFleets;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Supplier;

/** Whether the daemon gets on with its work. None of these waits for the stream or for Kafka. */
final class ProgressGauges {
  private ProgressGauges() {}

  static void register(
      MeterRegistry registry, DaemonReadiness readiness, ClusterWatch cluster, LocalFleets fleets) {
    Gauge.builder("minmove.ready", () -> readiness.isReady() ? 1 : 0)
        .description("1 while this instance has restored its fleets and Kafka answers")
        .register(registry);
    Gauge.builder("minmove.holdups", () -> readiness.waitingFor().size())
        .description("Things that this instance waits for; its readiness reply names them")
        .register(registry);
    Gauge.builder(
            "minmove.oldest.waiting.event.seconds",
            () -> readiness.oldestWaitingEvent().toMillis() / 1e3)
        .description("Age of the oldest event that no instance has processed yet; 0 if none")
        .register(registry);
    lag(registry, "events", cluster::eventsLag);
    lag(registry, "journal", () -> cluster.journalLag() + fleets.waitingEntries());
  }

  private static void lag(MeterRegistry registry, String topic, Supplier<Number> lag) {
    Gauge.builder("minmove.lag.records", lag)
        .description("Offsets that the instances together have yet to process")
        .tag("topic", topic)
        .register(registry);
  }
}
