package dev.minmove.kafka.stream;

import dev.minmove.format.registry.SchemaRegistry;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** Kafka's own clients, with the few additions that the stream needs. */
final class StreamClients implements KafkaClientSupplier {
  private final StreamSetup setup;
  private final StreamGuards guards;
  private final Runnable afterCommit;

  StreamClients(StreamSetup setup, StreamGuards guards, Runnable afterCommit) {
    this.guards = guards;
    this.setup = setup;
    this.afterCommit = afterCommit;
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
      /**
       * Streams flushes once for each task that it commits. One round trip does for all, and for
       * the copy of the offsets; a transaction cannot commit without all of its records.
       */
      @Override
      public void flush() {}

      @Override
      public void sendOffsetsToTransaction(
          Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        for (ProducerRecord<byte[], byte[]> copy : guards.offsets().records(offsets)) {
          // A send that fails makes the commit throw.
          var unused = send(copy);
        }
        super.flush();
        super.sendOffsetsToTransaction(offsets, group);
      }

      @Override
      public void commitTransaction() {
        super.commitTransaction();
        afterCommit.run();
      }
    };
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    SchemaRegistry registry = setup.registry();
    return registry == null
        ? new ResumingConsumer(config, guards.offsets())
        : new SchemaAwaitingConsumer(config, setup.topics().events(), registry, guards);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new RestoreConsumer(config, guards.lapses());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }
}
