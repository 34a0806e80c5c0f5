package dev.minmove.kafka.history;

import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.ItemJson;
import dev.minmove.audit.history.Position;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** All the plans and notices of a cluster, to be taken fleet by fleet in their recorded order. */
final class Decisions implements AutoCloseable {
  /** No fleet has this id, so what is queued under it is left over at the end. */
  private static final String NO_FLEET = "";

  private static final byte CONFLUENT_MAGIC = 0;

  private final Spool plans = new Spool();
  private final Spool notices = new Spool();
  private final List<Position> deletedBefore = new ArrayList<>();
  private final KafkaSettings settings;
  private final @Nullable SchemaRegistry registry;

  private Decisions(KafkaSettings settings, @Nullable SchemaRegistry registry) {
    this.settings = settings;
    this.registry = registry;
  }

  static Decisions read(KafkaSettings settings, @Nullable SchemaRegistry registry) {
    Decisions all = new Decisions(settings, registry);
    try {
      all.read(
          settings.topics().plans(),
          all.plans,
          (in, value) -> in.plan(value).map(Item.Planned::new));
      all.read(
          settings.topics().notices(),
          all.notices,
          (in, value) -> in.notice(value).map(Item.Noticed::new));
      return all;
    } catch (RuntimeException e) {
      all.close();
      throw e;
    }
  }

  private void read(
      String topic, Spool spool, BiFunction<OutputDecoder, byte[], Optional<Item.Placed>> decode) {
    try (TopicReader reader = TopicReader.openSettled(settings, topic)) {
      deletedBefore.addAll(deletedBefore(reader));
      // The parts of a large plan are adjacent only within their partition.
      Map<Integer, OutputDecoder> decoders = new HashMap<>();
      for (ConsumerRecord<byte[], byte[]> record; (record = reader.next()) != null; ) {
        OutputDecoder decoder =
            decoders.computeIfAbsent(record.partition(), partition -> new OutputDecoder(registry));
        Optional<? extends Item> item;
        try {
          item = decode.apply(decoder, valueOf(record));
        } catch (InputException e) {
          if (registry == null && isConfluent(record.value())) {
            throw new InputException(topic + " is in Confluent's framing; give --registry-url", e);
          }
          item = Optional.of(unreadable(record, e));
        }
        item.ifPresent(whole -> add(spool, whole));
      }
    }
  }

  private static boolean isConfluent(byte @Nullable [] value) {
    return value != null && value.length > 1 + Integer.BYTES && value[0] == CONFLUENT_MAGIC;
  }

  private static void add(Spool spool, Item item) {
    byte[] bytes = Json.bytes(out -> ItemJson.write(out, item));
    if (item instanceof Item.Placed placed) {
      spool.add(placed.fleet(), placed.journalOffset(), bytes);
    } else {
      spool.add(NO_FLEET, 0, bytes);
    }
  }

  /** Takes the fleet's next plan, or else notice, unless it belongs to a later entry. */
  Item.@Nullable Placed takeUpTo(Item.Journaled entry) {
    byte[] plan = plans.takeUpTo(entry.fleet(), entry.journalOffset());
    return (Item.Placed)
        item(plan != null ? plan : notices.takeUpTo(entry.fleet(), entry.journalOffset()));
  }

  /** Takes something that no entry has claimed. */
  @Nullable Item takeLeftover() {
    return item(plans.isEmpty() ? notices.takeAny() : plans.takeAny());
  }

  boolean isEmpty() {
    return plans.isEmpty() && notices.isEmpty();
  }

  List<Position> deletedBefore() {
    return deletedBefore;
  }

  @Override
  public void close() {
    try (notices) {
      plans.close();
    }
  }

  static List<Position> deletedBefore(TopicReader reader) {
    return reader.startOffsets().entrySet().stream()
        .filter(start -> start.getValue() > 0)
        .map(
            start ->
                new Position(start.getKey().topic(), start.getKey().partition(), start.getValue()))
        .toList();
  }

  private static byte[] valueOf(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      throw new InputException("the record has no value");
    }
    return record.value();
  }

  static Item unreadable(ConsumerRecord<byte[], byte[]> record, InputException fault) {
    return new Item.Unreadable(
        new Position(record.topic(), record.partition(), record.offset()),
        String.valueOf(fault.getMessage()));
  }

  private static @Nullable Item item(byte @Nullable [] bytes) {
    return bytes == null ? null : ItemJson.read(Json.parse(bytes));
  }
}
