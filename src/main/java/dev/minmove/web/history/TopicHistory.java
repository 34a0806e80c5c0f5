package dev.minmove.web.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.stream.FleetTopology;
import dev.minmove.web.http.ConcurrencyLimit;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Reads pages from the topics, with a few consumers that it keeps open. */
@Singleton
public final class TopicHistory {
  /** Gives the item that a record's value completes. */
  private interface ItemDecoding
      extends BiFunction<OutputDecoder, byte[], Optional<Json.Content>> {}

  private static final int BRIEF_MOVES = 10;

  private final KafkaSettings kafka;
  private final @Nullable SchemaRegistry registry;
  private final ConcurrencyLimit readers =
      new ConcurrencyLimit(3, Pager.PATIENCE, "reads of a topic");
  private final Queue<Consumer<byte[], byte[]>> idle = new ConcurrentLinkedQueue<>();

  public TopicHistory(DaemonSettings settings) {
    // A consumer that is moved elsewhere first sits out its fetch at the end of the topic.
    this.kafka = settings.kafka().with("fetch.max.wait.ms", "5");
    this.registry = settings.registry();
  }

  /** A brief plan has {@code moveCount}, only its first moves, and no {@code unresolved}. */
  public Page plans(String fleet, PageRequest request, boolean brief) {
    ItemDecoding plans =
        (decoder, value) -> decoder.plan(value).map(plan -> out -> OutputJson.write(out, plan));
    return decisions(kafka.topics().plans(), fleet, request, plans, brief);
  }

  /** A brief notice has a brief proposal. */
  public Page notices(String fleet, PageRequest request, boolean brief) {
    ItemDecoding notices =
        (decoder, value) ->
            decoder.notice(value).map(notice -> out -> OutputJson.write(out, notice));
    return decisions(kafka.topics().notices(), fleet, request, notices, brief);
  }

  /** Rejected records keep their producer's key, so those of a fleet may be in any partition. */
  public Page rejected(@Nullable String fleet, PageRequest request) {
    return read(kafka.topics().rejected(), null, request, () -> new RejectedReader(fleet));
  }

  @PreDestroy
  public void close() {
    for (Consumer<byte[], byte[]> consumer = idle.poll();
        consumer != null;
        consumer = idle.poll()) {
      discard(consumer);
    }
  }

  private Page decisions(
      String topic, String fleet, PageRequest request, ItemDecoding decoding, boolean brief) {
    byte[] key = fleet.getBytes(UTF_8);
    return read(
        topic,
        key,
        request,
        () -> {
          OutputDecoder decoder = new OutputDecoder(registry);
          return record ->
              record.value() != null && Arrays.equals(record.key(), key)
                  ? decode(decoding, decoder, record.value())
                      .map(item -> brief ? briefly(Json.tree(item)) : Json.text(item))
                  : Optional.empty();
        });
  }

  /** A record that someone else wrote must not hide the history behind it; the audit reports it. */
  private static Optional<Json.Content> decode(
      ItemDecoding decoding, OutputDecoder decoder, byte[] value) {
    try {
      return decoding.apply(decoder, value);
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private static String briefly(JsonNode item) {
    JsonNode plan = item.has("proposal") ? item.path("proposal") : item;
    if (plan instanceof ObjectNode fields && plan.get("moves") instanceof ArrayNode moves) {
      fields.put("moveCount", moves.size()).remove("unresolved");
      fields.putArray("moves").addAll(moves.valueStream().limit(BRIEF_MOVES).toList());
    }
    return new String(Json.bytesOf(item), UTF_8);
  }

  /** Reads the partition of a key, or with none, all. */
  private Page read(
      String topic, byte @Nullable [] key, PageRequest request, Supplier<Pager.Reader> reader) {
    return readers.pass(
        () -> {
          Consumer<byte[], byte[]> consumer = idle.poll();
          try {
            consumer = consumer == null ? TopicReader.newConsumer(kafka) : consumer;
            Page page = new Pager(consumer, request, reader).read(partitions(consumer, topic, key));
            idle.add(consumer);
            return page;
          } catch (RuntimeException e) {
            discard(consumer);
            throw e instanceof KafkaException ? Failures.explain(kafka, "read " + topic, e) : e;
          }
        });
  }

  private static List<TopicPartition> partitions(
      Consumer<byte[], byte[]> consumer, String topic, byte @Nullable [] key) {
    int count = consumer.partitionsFor(topic, Pager.PATIENCE).size();
    if (count == 0) {
      throw new UnknownTopicOrPartitionException("the topic does not exist");
    }
    return (key == null
            ? IntStream.range(0, count)
            : IntStream.of(FleetTopology.partitionOf(key, count)))
        .mapToObj(number -> new TopicPartition(topic, number))
        .toList();
  }

  private static void discard(@Nullable Consumer<byte[], byte[]> consumer) {
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
