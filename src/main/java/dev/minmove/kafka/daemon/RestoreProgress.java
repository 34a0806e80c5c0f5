package dev.minmove.kafka.daemon;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Counts what is left to read from the changelogs. */
final class RestoreProgress implements StateRestoreListener {
  private final Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
  private final Map<TopicPartition, Long> left = new ConcurrentHashMap<>();

  long offsetsLeft() {
    return left.values().stream().mapToLong(offsets -> Math.max(0, offsets)).sum();
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long start, long end) {
    ends.put(partition, end);
    left.put(partition, end - start);
  }

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long reached, long count) {
    left.put(partition, ends.getOrDefault(partition, 0L) - reached);
  }

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long count) {
    left.remove(partition);
  }

  @Override
  public void onRestoreSuspended(TopicPartition partition, String store, long count) {
    left.remove(partition);
  }
}
