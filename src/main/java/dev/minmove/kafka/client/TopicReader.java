package dev.minmove.kafka.client;

import static java.util.Comparator.comparingInt;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads committed records from the start of some partitions. It joins no consumer group and writes
 * nothing to the cluster. Use it from one thread: {@link #next} up to the end that the partitions
 * had when it was opened, and {@link #poll} to follow them.
 */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration STALL_LIMIT = Duration.ofSeconds(60);

  private final KafkaSettings settings;
  private final String attempt;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> starts = new LinkedHashMap<>();
  private final Map<TopicPartition, Long> ends = new LinkedHashMap<>();

  /** Where {@link #narrow} has a partition stop before its end. */
  private final Map<TopicPartition, Long> stops = new HashMap<>();

  private final List<ConsumerRecord<byte[], byte[]>> beyondEnd = new ArrayList<>();
  private Iterator<ConsumerRecord<byte[], byte[]>> fetched = Collections.emptyIterator();

  private TopicReader(KafkaSettings settings, List<String> topics) {
    this.settings = settings;
    this.attempt = "read " + String.join(", ", topics);
    this.consumer = explained(() -> newConsumer(settings));
  }

  /** A consumer like a reader's own, for callers that assign and seek by themselves. */
  public static KafkaConsumer<byte[], byte[]> newConsumer(KafkaSettings settings) {
    Map<String, Object> config = settings.consumerConfig();
    config.keySet().removeAll(List.of("group.id", "group.instance.id", "group.protocol"));
    config.put("isolation.level", "read_committed");
    config.put("enable.auto.commit", false);
    config.put("allow.auto.create.topics", false);
    // Records deleted under the reader are an error, never a silent gap.
    config.put("auto.offset.reset", "none");
    config.putIfAbsent("fetch.max.wait.ms", (int) POLL.toMillis());
    config.putIfAbsent("enable.metrics.push", false);
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Opens every partition of the topics. Their ends are taken in the order given. */
  public static TopicReader open(KafkaSettings settings, String... topics) {
    TopicReader reader = new TopicReader(settings, List.of(topics));
    return reader.assign(() -> List.of(topics).stream().map(reader::partitionsOf).toList());
  }

  /**
   * Like {@link #open}, but {@link #next} also waits for the transactions that are open now. A
   * commit reaches its partitions at different moments; this reader misses none that has begun.
   */
  public static TopicReader openSettled(KafkaSettings settings, String... topics) {
    TopicReader reader = open(settings, topics);
    try (Cluster cluster = Cluster.connect(settings, Duration.ZERO)) {
      reader.ends.putAll(
          reader.explained(
              () -> cluster.ends(reader.ends.keySet(), IsolationLevel.READ_UNCOMMITTED)));
      return reader;
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** Opens one partition. */
  public static TopicReader open(KafkaSettings settings, TopicPartition partition) {
    return new TopicReader(settings, List.of(partition.topic()))
        .assign(() -> List.of(List.of(partition)));
  }

  /** Each partition's first offset; above 0 where its start was deleted. */
  public Map<TopicPartition, Long> startOffsets() {
    return Collections.unmodifiableMap(starts);
  }

  /** Where {@link #next} stops: each partition's end, or its first open transaction. */
  public Map<TopicPartition, Long> endOffsets() {
    return Collections.unmodifiableMap(ends);
  }

  /** Starts a partition at this offset instead. Call it before reading. */
  public void seek(TopicPartition partition, long offset) {
    consumer.seek(partition, offset);
  }

  /** Reads a partition from one offset to before another, as far as it has them, from now on. */
  public void narrow(TopicPartition partition, long from, long to) {
    long end = Math.min(to, ends.getOrDefault(partition, 0L));
    stops.put(partition, end);
    fetched = Collections.emptyIterator();
    beyondEnd.clear();
    consumer.seek(partition, Math.max(starts.getOrDefault(partition, 0L), Math.min(from, end)));
    consumer.resume(List.of(partition));
  }

  /**
   * Reads every partition from its first record of one time to its first of another, or its end.
   */
  public void narrow(Instant from, @Nullable Instant to) {
    boolean fromStart = !from.isAfter(Instant.EPOCH);
    Map<TopicPartition, OffsetAndTimestamp> first = fromStart ? Map.of() : firstAt(from);
    Map<TopicPartition, OffsetAndTimestamp> last = to == null ? Map.of() : firstAt(to);
    ends.forEach(
        (partition, end) ->
            narrow(
                partition,
                fromStart ? 0 : offsetOr(first.get(partition), end),
                offsetOr(last.get(partition), end)));
  }

  /** Returns each partition's first record that bears this time or a later one, if it has any. */
  public Map<TopicPartition, OffsetAndTimestamp> firstAt(Instant time) {
    Map<TopicPartition, Long> times = new HashMap<>();
    ends.keySet().forEach(partition -> times.put(partition, time.toEpochMilli()));
    Map<TopicPartition, OffsetAndTimestamp> first =
        new HashMap<>(explained(() -> consumer.offsetsForTimes(times)));
    first.values().removeIf(Objects::isNull);
    return first;
  }

  private static long offsetOr(@Nullable OffsetAndTimestamp found, long otherwise) {
    return found == null ? otherwise : found.offset();
  }

  private long stopOf(TopicPartition partition) {
    return stops.getOrDefault(partition, ends.getOrDefault(partition, 0L));
  }

  /** Returns the last record before the end, on a reader of this one partition. */
  public Optional<ConsumerRecord<byte[], byte[]>> last(TopicPartition partition) {
    long start = starts.getOrDefault(partition, 0L);
    long from = ends.getOrDefault(partition, 0L);
    ConsumerRecord<byte[], byte[]> last = null;
    // Markers and aborted records take up offsets too.
    for (long stretch = 16; last == null && from > start; stretch *= 4) {
      from = Math.max(start, from - stretch);
      seek(partition, from);
      consumer.resume(List.of(partition));
      for (var record = next(); record != null; record = next()) {
        last = record;
      }
    }
    return Optional.ofNullable(last);
  }

  /** Returns the next record, in order within its partition, or null at {@link #endOffsets}. */
  public @Nullable ConsumerRecord<byte[], byte[]> next() {
    while (true) {
      while (fetched.hasNext()) {
        ConsumerRecord<byte[], byte[]> record = fetched.next();
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        if (record.offset() < stopOf(partition)) {
          return record;
        }
        beyondEnd.add(record);
      }
      if (!explained(this::fetchTowardsEnd)) {
        return null;
      }
    }
  }

  /**
   * Returns the records that follow those already returned, however new, waiting up to the timeout
   * for some. It waits out an outage of the brokers.
   */
  public List<ConsumerRecord<byte[], byte[]>> poll(Duration timeout) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>(beyondEnd);
    beyondEnd.clear();
    fetched.forEachRemaining(records::add);
    if (records.isEmpty()) {
      consumer.resume(consumer.paused());
      explained(() -> consumer.poll(timeout)).forEach(records::add);
    }
    return records;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private List<TopicPartition> partitionsOf(String topic) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .sorted(comparingInt(TopicPartition::partition))
            .toList();
    if (partitions.isEmpty()) {
      throw BrokerException.missingTopic(settings, topic);
    }
    return partitions;
  }

  private TopicReader assign(Supplier<List<List<TopicPartition>>> partitionsByTopic) {
    try {
      List<List<TopicPartition>> topics = partitionsByTopic.get();
      consumer.assign(topics.stream().flatMap(Collection::stream).toList());
      for (List<TopicPartition> partitions : topics) {
        Map<TopicPartition, Long> first = consumer.beginningOffsets(partitions);
        Map<TopicPartition, Long> last = consumer.endOffsets(partitions);
        for (TopicPartition partition : partitions) {
          starts.put(partition, first.getOrDefault(partition, 0L));
          ends.put(partition, last.getOrDefault(partition, 0L));
        }
      }
      starts.forEach(consumer::seek);
      return this;
    } catch (RuntimeException e) {
      close();
      throw e instanceof KafkaException ? Failures.explain(settings, attempt, e) : e;
    }
  }

  /** Returns false at the end. A fetch may advance past aborted records and yet bring none. */
  private boolean fetchTowardsEnd() {
    long start = System.nanoTime();
    long before = remaining();
    while (before > 0 && remaining() == before) {
      if (System.nanoTime() - start > STALL_LIMIT.toNanos()) {
        throw new TimeoutException(
            "no record came for "
                + STALL_LIMIT.toSeconds()
                + " s: a broker is down, or a transaction stays open");
      }
      fetched = consumer.poll(POLL).iterator();
      if (fetched.hasNext()) {
        break;
      }
    }
    return before > 0;
  }

  /** Counts the offsets still to be read, and pauses each partition that has none. */
  private long remaining() {
    long remaining = 0;
    for (TopicPartition partition : ends.keySet()) {
      long left = stopOf(partition) - consumer.position(partition);
      if (left > 0) {
        remaining += left;
      } else {
        consumer.pause(List.of(partition));
      }
    }
    return remaining;
  }

  private <T> T explained(Supplier<T> call) {
    try {
      return call.get();
    } catch (KafkaException e) {
      throw Failures.explain(settings, attempt, e);
    }
  }
}
