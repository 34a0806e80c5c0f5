package dev.minmove.kafka.stream;

import dev.minmove.format.registry.RegistryUnavailableException;
import dev.minmove.format.registry.SchemaRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Holds an input partition back at a record whose schema has yet to be fetched. A processor can
 * neither refuse a record nor wait for long; here the wait keeps no transaction open, the thread
 * stays in its group, and the other partitions go on.
 */
final class SchemaAwaitingConsumer extends ResumingConsumer {
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

  private final String events;
  private final SchemaRegistry registry;
  private final Map<TopicPartition, CompletableFuture<Void>> held = new HashMap<>();
  private final StreamGuards guards;

  SchemaAwaitingConsumer(
      Map<String, Object> config, String events, SchemaRegistry registry, StreamGuards guards) {
    super(config, guards.offsets());
    this.guards = guards;
    this.events = events;
    this.registry = registry;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    for (TopicPartition partition : List.copyOf(held.keySet())) {
      if (held.computeIfPresent(partition, (key, fetch) -> fetch.isDone() ? null : fetch) == null
          && assignment().contains(partition)) {
        resume(List.of(partition));
      }
    }
    ConsumerRecords<byte[], byte[]> polled = super.poll(timeout);
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(polled.nextOffsets());
    for (TopicPartition partition : polled.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
      int ready = partition.topic().equals(events) ? countReady(records) : records.size();
      if (ready < records.size()) {
        next.put(partition, holdAt(partition, records.get(ready)));
      }
      if (ready > 0) {
        passed.put(partition, records.subList(0, ready));
      }
    }
    return new ConsumerRecords<>(passed, next);
  }

  private int countReady(List<ConsumerRecord<byte[], byte[]>> records) {
    int ready = 0;
    while (ready < records.size() && registry.isReadyFor(records.get(ready).value())) {
      ready++;
    }
    return ready;
  }

  private OffsetAndMetadata holdAt(
      TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
    OffsetAndMetadata offset = new OffsetAndMetadata(record.offset(), record.leaderEpoch(), "");
    seek(partition, offset);
    pause(List.of(partition));
    held.computeIfAbsent(
        partition,
        key ->
            CompletableFuture.runAsync(
                () -> fetch(record.value()), SchemaAwaitingConsumer::inBackground));
    return offset;
  }

  private void fetch(byte[] value) {
    try {
      registry.prepareFor(value);
      guards.registryOutage().accept(Optional.empty());
    } catch (RegistryUnavailableException e) {
      guards.registryOutage().accept(Optional.ofNullable(e.getMessage()));
      LockSupport.parkNanos(RETRY_PAUSE.toNanos());
    }
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "minmove-schema-fetch");
    thread.setDaemon(true);
    thread.start();
  }
}
