package dev.minmove.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Writes records as any outside producer could, with nothing checked. */
public final class RawProducer {
  private RawProducer() {}

  public static KafkaProducer<byte[], byte[]> open(KafkaSettings kafka) {
    return new KafkaProducer<>(
        kafka.producerConfig(), new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Writes texts under one key, and returns once the broker has them. */
  public static void send(KafkaSettings kafka, String topic, String key, String... values) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (String value : values) {
      records.add(new ProducerRecord<>(topic, key.getBytes(UTF_8), value.getBytes(UTF_8)));
    }
    send(kafka, records);
  }

  /** Writes one text to each topic in a transaction, which it then commits or aborts. */
  public static void transact(
      KafkaSettings kafka, String id, String value, boolean commit, String... topics) {
    try (KafkaProducer<byte[], byte[]> producer = open(kafka.with("transactional.id", id))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (String topic : topics) {
        Cluster.await(producer.send(new ProducerRecord<>(topic, value.getBytes(UTF_8))));
      }
      if (commit) {
        producer.commitTransaction();
      } else {
        producer.abortTransaction();
      }
    }
  }

  /** Writes the records, and returns once the broker has them. */
  public static void send(KafkaSettings kafka, List<ProducerRecord<byte[], byte[]>> records) {
    try (KafkaProducer<byte[], byte[]> producer = open(kafka)) {
      for (Future<RecordMetadata> sent : records.stream().map(producer::send).toList()) {
        sent.get();
      }
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
