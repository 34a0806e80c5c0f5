package dev.minmove.kafka.daemon;

import dev.minmove.fleet.event.Limits;
import dev.minmove.kafka.checkpoint.CheckpointSettings;
import dev.minmove.kafka.stream.FleetTopology;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.kafka.stream.StreamGuards;
import dev.minmove.kafka.stream.StreamListener;
import dev.minmove.kafka.stream.StreamSetup;
import dev.minmove.kafka.topic.TopicSetup;
import io.micronaut.configuration.kafka.streams.ConfiguredStreamBuilder;
import io.micronaut.configuration.kafka.streams.health.KafkaStreamsHealth;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Replaces;
import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import io.micronaut.management.health.indicator.annotation.Liveness;
import io.micronaut.management.health.indicator.annotation.Readiness;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.Topology;
import reactor.core.publisher.Mono;

/** What micronaut-kafka builds the stream from, and what the health endpoints ask. */
@Factory
final class DaemonBeans {
  static final String STREAM = "minmove";

  /** Keeps the Streams configuration, and its secrets, out of Micronaut's environment. */
  record StreamConfig(Properties properties) {}

  @Singleton
  FleetTopology topology(
      DaemonSettings settings,
      TopicSetup.TopicLayout layout,
      ClusterWatch cluster,
      LocalFleets fleets,
      List<StreamListener> listeners) {
    return new FleetTopology(
        new StreamSetup(
            settings.kafka().topics(),
            layout.journalPartitions(),
            settings.planFormat(),
            settings.registry(),
            settings.stream().backlogAfter(),
            new CheckpointSettings(
                layout.ids().containsKey(settings.kafka().topics().checkpoints()),
                settings.stream().checkpointEvery(),
                layout.retention().period()),
            Limits.MAX_FLEETS_PER_PARTITION,
            InstantSource.system(),
            System::nanoTime,
            cluster::inputDrained,
            listeners),
        fleets);
  }

  @Singleton
  @Named(STREAM)
  ConfiguredStreamBuilder builder(StreamConfig config, FleetTopology fleets) {
    // By the time Micronaut closes the stream, the supervisor has done so.
    return new ConfiguredStreamBuilder(config.properties(), STREAM, Duration.ofMillis(1)) {
      @Override
      public synchronized Topology build(Properties properties) {
        return fleets.build();
      }
    };
  }

  @Singleton
  KafkaClientSupplier clients(FleetTopology topology, StreamGuards guards) {
    return topology.clients(guards);
  }

  @Singleton
  @Liveness
  HealthIndicator liveness(Supervisor supervisor) {
    return indicator("live", supervisor::isLive);
  }

  @Singleton
  @Readiness
  @Replaces(KafkaStreamsHealth.class)
  HealthIndicator readiness(DaemonReadiness readiness) {
    return indicator("ready", readiness::isReady);
  }

  private static HealthIndicator indicator(String name, BooleanSupplier up) {
    return () ->
        Mono.just(
            HealthResult.builder(name, up.getAsBoolean() ? HealthStatus.UP : HealthStatus.DOWN)
                .build());
  }
}
