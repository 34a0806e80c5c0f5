package dev.minmove.connect.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.stream.FleetTopology;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Follows the committed records of one fleet in its journal or in the plans, on one thread. */
public final class FleetRecords implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration STALL_LIMIT = Duration.ofSeconds(60);

  private final byte[] key;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<TopicPartition> partitions;

  private FleetRecords(KafkaSettings kafka, String fleet, String topic) {
    key = fleet.getBytes(UTF_8);
    consumer = TopicReader.newConsumer(kafka);
    try {
      int count = consumer.partitionsFor(topic).size();
      if (count == 0) {
        throw new UnknownTopicOrPartitionException("there is no topic " + topic);
      }
      // Only the journal keeps its number of partitions for good.
      IntStream numbers =
          topic.equals(kafka.topics().journal())
              ? IntStream.of(FleetTopology.partitionOf(key, count))
              : IntStream.range(0, count);
      partitions = numbers.mapToObj(number -> new TopicPartition(topic, number)).toList();
      consumer.assign(partitions);
      consumer.endOffsets(partitions).forEach(consumer::seek);
    } catch (RuntimeException e) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      throw e;
    }
  }

  /** Opens the journal at its end. */
  public static FleetRecords journal(KafkaSettings kafka, String fleet) {
    return new FleetRecords(kafka, fleet, kafka.topics().journal());
  }

  /** Opens the plans at their end. */
  public static FleetRecords plans(KafkaSettings kafka, String fleet) {
    return new FleetRecords(kafka, fleet, kafka.topics().plans());
  }

  /** Goes back to the first records that were written from this time on. */
  public void rewindTo(Instant time) {
    long millis = Math.max(0, time.toEpochMilli());
    consumer
        .offsetsForTimes(partitions.stream().collect(toMap(each -> each, each -> millis)))
        .forEach(
            (partition, found) -> {
              if (found != null) {
                consumer.seek(partition, found.offset());
              }
            });
  }

  /** Returns the journal's next offset. */
  public long position() {
    return consumer.position(partitions.get(0));
  }

  /** Goes to an offset of the journal, or as near as it has records. */
  public void seek(long offset) {
    long first = Collections.min(consumer.beginningOffsets(partitions).values());
    long end = Collections.max(consumer.endOffsets(partitions).values());
    consumer.seek(partitions.get(0), Math.max(first, Math.min(end, offset)));
  }

  /** Hands over what has come, waiting up to the timeout. Returns false if nothing had. */
  public boolean poll(Duration timeout, Consumer<ConsumerRecord<byte[], byte[]>> each) {
    boolean any = false;
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(timeout)) {
      any = true;
      if (record.value() != null && Arrays.equals(key, record.key())) {
        each.accept(record);
      }
    }
    return any;
  }

  /** Hands over everything that is committed now. */
  public void catchUp(Consumer<ConsumerRecord<byte[], byte[]>> each) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    long lastProgress = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      if (poll(POLL, each)) {
        lastProgress = System.nanoTime();
      } else if (System.nanoTime() - lastProgress > STALL_LIMIT.toNanos()) {
        throw new TimeoutException("no record came from " + partitions.get(0).topic());
      }
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
