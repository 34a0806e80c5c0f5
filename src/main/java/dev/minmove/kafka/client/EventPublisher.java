package dev.minmove.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.fleet.event.Event;
import dev.minmove.format.wire.EventCodec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes events to the input topic, keyed by fleet, in order and without duplicates. Any thread may
 * call it. Once a write has failed every later call fails, so that nothing follows a gap.
 */
public final class EventPublisher implements AutoCloseable {
  private final KafkaSettings settings;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  private EventPublisher(KafkaSettings settings, KafkaProducer<byte[], byte[]> producer) {
    this.settings = settings;
    this.producer = producer;
  }

  /**
   * Connects.
   *
   * @throws BrokerException if Kafka is out of reach or has no input topic
   */
  public static EventPublisher open(KafkaSettings settings) {
    Cluster.check(settings, settings.topics().events());
    try {
      return new EventPublisher(settings, newProducer(producerConfig(settings)));
    } catch (KafkaException e) {
      throw explain(settings, e);
    }
  }

  /** Starts to send the event. It is safe only after {@link #flush}. */
  public void publish(Event event) {
    for (ProducerRecord<byte[], byte[]> record : records(settings, event)) {
      throwEarlierFailure();
      try {
        var unused = producer.send(record, (metadata, error) -> remember(error));
      } catch (KafkaException e) {
        remember(e);
      }
    }
    throwEarlierFailure();
  }

  /** Returns once the brokers have every event published so far. */
  public void flush() {
    producer.flush();
    throwEarlierFailure();
  }

  /** Drops what has not been flushed. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  static List<ProducerRecord<byte[], byte[]>> records(KafkaSettings settings, Event event) {
    byte[] key = event.fleet().getBytes(UTF_8);
    return EventCodec.encode(event).stream()
        .map(value -> new ProducerRecord<>(settings.topics().events(), key, value))
        .toList();
  }

  /** The settings of a producer that loses and doubles nothing, outside any transaction. */
  public static Map<String, Object> producerConfig(KafkaSettings settings) {
    Map<String, Object> config = settings.producerConfig();
    config.remove("transactional.id");
    config.put("enable.idempotence", true);
    config.put("acks", "all");
    config.putIfAbsent("batch.size", 128 << 10);
    config.putIfAbsent("enable.metrics.push", false);
    return config;
  }

  public static KafkaProducer<byte[], byte[]> newProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  static BrokerException explain(KafkaSettings settings, Exception failure) {
    return Failures.explain(settings, "write to " + settings.topics().events(), failure);
  }

  private void remember(@Nullable Exception error) {
    if (error != null) {
      failure.compareAndSet(null, error);
    }
  }

  private void throwEarlierFailure() {
    Exception error = failure.get();
    if (error != null) {
      throw explain(settings, error);
    }
  }
}
