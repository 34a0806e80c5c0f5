package dev.minmove.demo;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.minmove.connect.ConnectionFile;
import dev.minmove.connect.Connections;
import dev.minmove.connect.FleetConnection;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Connects the simulated fleet to a running daemon, through its topics alone.
 *
 * @param speed simulated seconds for each real one
 */
public record Demo(
    KafkaSettings kafka, @Nullable SchemaRegistry registry, long seed, double speed) {
  private static final Duration STEP = Duration.ofMillis(50);

  /** Plays for as long as {@code goOn} says so. */
  public void play(PrintWriter out, BooleanSupplier goOn) {
    String plans = kafka.topics().plans();
    OutputDecoder decoder = new OutputDecoder(registry);
    try (EventPublisher publisher = EventPublisher.open(kafka);
        TopicReader reader = TopicReader.open(kafka, plans, kafka.topics().notices())) {
      reader.endOffsets().forEach(reader::seek);
      // On topics that have been used before, a new name keeps clear of every fleet in them.
      long used = reader.endOffsets().values().stream().mapToLong(Long::longValue).sum();
      String fleet = used == 0 ? "hosting" : "hosting-demo" + used;
      Simulation simulation = new Simulation(fleet, seed, publisher::publish, out::print);
      simulation.start();
      try (Connections executor = execute(fleet, simulation)) {
        long startNanos = System.nanoTime();
        while (goOn.getAsBoolean()) {
          simulation.advance((long) ((System.nanoTime() - startNanos) / 1e6 * speed));
          out.flush();
          for (ConsumerRecord<byte[], byte[]> record : reader.poll(STEP)) {
            if (record.topic().equals(plans)) {
              decoder.plan(record.value()).ifPresent(simulation::receive);
            } else {
              decoder.notice(record.value()).ifPresent(simulation::receive);
            }
          }
        }
      }
    }
  }

  private Connections execute(String fleet, Simulation simulation) {
    // The story tells what the executor would log.
    ((Logger) LoggerFactory.getLogger(Connections.class.getPackageName())).setLevel(Level.ERROR);
    FleetConnection connection =
        new FleetConnection(fleet, PolicyPatch.NONE, List.of(), simulation.executor());
    return Connections.start(
        new ConnectionFile(List.of(connection), new Redactor()), kafka, registry);
  }
}
