package dev.minmove.kafka.stream;

import dev.minmove.format.InputException;
import dev.minmove.kafka.client.BrokerException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RetriableCommitFailedException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The stream's consumer. Kafka Streams sends it to the beginning of a partition for which the group
 * has no usable offset; it goes instead to where the {@link OffsetBackup} says that it was.
 */
class ResumingConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(ResumingConsumer.class);

  private final OffsetBackup backup;

  ResumingConsumer(Map<String, Object> config, OffsetBackup backup) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.backup = backup;
  }

  @Override
  public void seekToBeginning(Collection<TopicPartition> partitions) {
    try {
      Map<TopicPartition, OffsetAndMetadata> resumed = resumed(partitions);
      if (!resumed.isEmpty()) {
        // Timers and audits go by the group's offsets, and a quiet partition would commit none.
        commitSync(resumed);
        LOG.info("Took up from the copy of the group's offsets in {}", resumed.keySet());
      }
      super.seekToBeginning(partitions);
      resumed.forEach(this::seek);
    } catch (BrokerException | CommitFailedException | RebalanceInProgressException e) {
      throw new RetriableCommitFailedException("cannot restore the group's offsets", e);
    }
  }

  private Map<TopicPartition, OffsetAndMetadata> resumed(Collection<TopicPartition> partitions) {
    Map<TopicPartition, Long> ends = endOffsets(partitions);
    Map<TopicPartition, Long> copied =
        backup.read(partitions.stream().filter(used -> ends.getOrDefault(used, 0L) > 0).toList());
    Map<TopicPartition, Long> starts = beginningOffsets(copied.keySet());
    Map<TopicPartition, OffsetAndMetadata> resumed = new HashMap<>();
    copied.forEach(
        (partition, offset) -> {
          long start = starts.getOrDefault(partition, 0L);
          if (offset > ends.getOrDefault(partition, 0L)) {
            throw new InputException(
                ("%s was read up to offset %s, but now ends at %s: the cluster has lost committed records."
                        + " Start under a new --topic-prefix, and send each fleet's snapshot there")
                    .formatted(partition, offset, ends.get(partition)));
          } else if (offset < start) {
            LOG.warn(
                "Kafka deleted offsets {} to {} of {} before they were read",
                offset,
                start - 1,
                partition);
          }
          resumed.put(partition, new OffsetAndMetadata(Math.max(offset, start)));
        });
    return resumed;
  }
}
