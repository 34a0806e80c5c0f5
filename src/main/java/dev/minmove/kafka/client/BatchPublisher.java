package dev.minmove.kafka.client;

import dev.minmove.fleet.event.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Writes batches of events to the input topic, each in one transaction: all of it or none. Any
 * thread may call it. It connects on first use, and again after a failure.
 */
public final class BatchPublisher implements AutoCloseable {
  /** Bounds each wait, and how long a crash in mid-batch holds up the topic's readers. */
  private static final int PATIENCE_MILLIS = 15_000;

  private final KafkaSettings settings;
  private final ReentrantLock turn = new ReentrantLock(true);

  /** Kept across failures, so that the next producer aborts what the last one left open. */
  private final String transactionalId;

  /** A second producer under a shared id would take it back from a rightful successor. */
  private final boolean connectsOnce;

  private boolean hasConnected;
  private @Nullable KafkaProducer<byte[], byte[]> producer;

  public BatchPublisher(KafkaSettings settings) {
    this(settings, settings.topics().applicationId() + "-batch-" + UUID.randomUUID(), false);
  }

  private BatchPublisher(KafkaSettings settings, String transactionalId, boolean connectsOnce) {
    this.settings = settings;
    this.transactionalId = transactionalId;
    this.connectsOnce = connectsOnce;
  }

  /**
   * Returns a publisher whose first batch shuts out every earlier one with this id. It does not
   * connect again after a failure.
   */
  public static BatchPublisher exclusive(KafkaSettings settings, String transactionalId) {
    return new BatchPublisher(settings, transactionalId, true);
  }

  /**
   * Returns once the events are committed.
   *
   * @throws BrokerException if none was written; or, where the brokers fell silent during the
   *     commit, if it is unknown whether all or none were
   */
  public void publish(List<Event> events) {
    publish(events, List.of());
  }

  /** Like {@link #publish(List)}, with records for other topics in the same transaction. */
  public void publish(List<Event> events, List<ProducerRecord<byte[], byte[]>> others) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>(others);
    events.forEach(event -> records.addAll(EventPublisher.records(settings, event)));
    try {
      awaitTurn();
      try {
        commit(records);
      } catch (InterruptedException e) {
        close();
        throw new InterruptException(e);
      } catch (RuntimeException e) {
        close();
        throw e;
      } finally {
        turn.unlock();
      }
    } catch (KafkaException | IllegalStateException e) {
      throw EventPublisher.explain(settings, e);
    }
  }

  @Override
  public void close() {
    turn.lock();
    try {
      if (producer != null) {
        // A graceful close aborts an open transaction, if the brokers answer.
        producer.close(Duration.ofSeconds(1));
        producer = null;
      }
    } finally {
      turn.unlock();
    }
  }

  private void awaitTurn() {
    try {
      if (!turn.tryLock(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
        throw new TimeoutException("earlier batches are still waiting");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void commit(List<ProducerRecord<byte[], byte[]>> records) throws InterruptedException {
    if (producer != null) {
      try {
        write(producer, records);
      } catch (RetriableException unanswered) {
        throw unanswered;
      } catch (KafkaException | IllegalStateException e) {
        if (connectsOnce) {
          throw e;
        }
        // The brokers forget a producer that has been idle for long. Nothing is committed yet, so
        // a new one can start over.
        close();
      }
    }
    if (producer == null) {
      if (connectsOnce && hasConnected) {
        throw new IllegalStateException("an earlier write has failed");
      }
      hasConnected = true;
      Map<String, Object> config = EventPublisher.producerConfig(settings);
      config.put("transactional.id", transactionalId);
      config.put("transaction.timeout.ms", PATIENCE_MILLIS);
      config.put("max.block.ms", PATIENCE_MILLIS);
      producer = EventPublisher.newProducer(config);
      producer.initTransactions();
      write(producer, records);
    }
    producer.commitTransaction();
  }

  /** Begins a transaction, and returns once the brokers have its records. */
  private static void write(
      KafkaProducer<byte[], byte[]> producer, List<ProducerRecord<byte[], byte[]>> records)
      throws InterruptedException {
    producer.beginTransaction();
    try {
      for (Future<RecordMetadata> sent : records.stream().map(producer::send).toList()) {
        sent.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new TimeoutException("the events were not acknowledged");
    }
  }
}
