package dev.minmove.kafka.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads the changelogs into the local stores. After so long a gap that compaction may have dropped
 * removals which a standby has not seen, it reports its offsets as lost, and Kafka Streams then
 * builds those stores anew.
 */
final class RestoreConsumer extends KafkaConsumer<byte[], byte[]> {
  private final LongSupplier lapses;
  private long lapsesSeen;

  RestoreConsumer(Map<String, Object> config, LongSupplier lapses) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.lapses = lapses;
    this.lapsesSeen = lapses.getAsLong();
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    long before = lapsesSeen;
    lapsesSeen = lapses.getAsLong();
    if (lapsesSeen != before && !assignment().isEmpty()) {
      Map<TopicPartition, Long> stale = new HashMap<>();
      assignment().forEach(partition -> stale.put(partition, -1L));
      throw new OffsetOutOfRangeException("the local stores were out of touch for too long", stale);
    }
    return super.poll(timeout);
  }
}
