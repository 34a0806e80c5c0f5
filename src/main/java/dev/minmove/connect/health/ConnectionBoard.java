package dev.minmove.connect.health;

import dev.minmove.connect.health.ConnectionStatus.ConnectionState;
import dev.minmove.connect.link.ConnectionRecord;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The status of every feed and executor of a deployment, on whichever instance it runs. */
public final class ConnectionBoard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ConnectionBoard.class);
  private static final Duration SILENT_AFTER = Duration.ofMinutes(1);
  private static final Duration FORGOTTEN_AFTER = Duration.ofDays(1);
  private static final Duration POLL = Duration.ofSeconds(2);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(30);

  private final KafkaSettings kafka;
  private final Map<List<Object>, ConnectionStatus> latest = new ConcurrentHashMap<>();
  private final Thread thread;

  /** Starts to follow the connections topic, or to wait for it. */
  public ConnectionBoard(KafkaSettings kafka) {
    this.kafka = kafka.with("consumer.fetch.max.wait.ms", String.valueOf(POLL.toMillis()));
    thread = new Thread(this::follow, "connection-board");
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns them at once, by fleet, role and name. One that is not heard for a day is left out. */
  public List<ConnectionStatus> statuses() {
    return statuses(Instant.now());
  }

  List<ConnectionStatus> statuses(Instant now) {
    return latest.values().stream()
        .filter(status -> status.reportedAt().plus(FORGOTTEN_AFTER).isAfter(now))
        .map(
            status ->
                status.reportedAt().plus(SILENT_AFTER).isAfter(now)
                    ? status
                    : status.withState(ConnectionState.STOPPED))
        .sorted(
            Comparator.comparing(ConnectionStatus::fleet)
                .thenComparing(ConnectionStatus::role)
                .thenComparing(ConnectionStatus::name))
        .toList();
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private void follow() {
    while (!thread.isInterrupted()) {
      try {
        read(TopicReader.newConsumer(kafka));
      } catch (KafkaException e) {
        LOG.debug("Cannot read {}: {}", kafka.topics().connections(), e.getClass().getName());
        LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
      }
    }
  }

  private void read(KafkaConsumer<byte[], byte[]> consumer) {
    try {
      List<TopicPartition> partition = List.of(new TopicPartition(kafka.topics().connections(), 0));
      while (consumer.partitionsFor(kafka.topics().connections()).isEmpty()) {
        LockSupport.parkNanos(POLL.toNanos());
      }
      consumer.assign(partition);
      consumer.seekToBeginning(partition);
      while (!thread.isInterrupted()) {
        consumer.poll(POLL).forEach(this::take);
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    ConnectionRecord.of(record)
        .flatMap(StatusRecords::read)
        .ifPresent(
            status -> latest.put(List.of(status.fleet(), status.role(), status.name()), status));
  }
}
