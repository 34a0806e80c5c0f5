package dev.minmove.kafka.stream;

import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.Encoding;
import dev.minmove.kafka.checkpoint.CheckpointSettings;
import dev.minmove.kafka.client.Topics;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the topology takes from outside.
 *
 * @param backlogAfter events that have waited this long are applied without planning
 * @param maxFleets in one journal partition
 * @param inputDrained every event written before this time is in the journal, on all instances
 */
public record StreamSetup(
    Topics topics,
    int journalPartitions,
    Encoding planFormat,
    @Nullable SchemaRegistry registry,
    Duration backlogAfter,
    CheckpointSettings checkpoints,
    int maxFleets,
    InstantSource clock,
    LongSupplier nanoTime,
    Supplier<Instant> inputDrained,
    List<StreamListener> listeners) {
  /** Returns the time in whole milliseconds, as the journal holds it. */
  Instant now() {
    return Instant.ofEpochMilli(clock.millis());
  }

  boolean isOld(Instant time, Instant now) {
    return now.toEpochMilli() - time.toEpochMilli() > backlogAfter.toMillis();
  }
}
