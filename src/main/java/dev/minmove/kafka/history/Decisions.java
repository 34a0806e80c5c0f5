package dev.minmove.kafka.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Position;
import dev.minmove.audit.history.Selection;
import dev.minmove.format.InputException;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The plans and notices of a cluster, to be taken fleet by fleet in their recorded order. */
final class Decisions implements AutoCloseable {
  private static final byte CONFLUENT_MAGIC = 0;

  private final Spool plans = new Spool();
  private final Spool notices = new Spool();
  private final @Nullable SchemaRegistry registry;
  private final Selection selection;
  private final Map<String, FleetChain> chains;
  private boolean anyRead;

  private Decisions(
      @Nullable SchemaRegistry registry, Selection selection, Map<String, FleetChain> chains) {
    this.registry = registry;
    this.selection = selection;
    this.chains = chains;
  }

  /** Reads what both topics hold from a time on, and has each fleet's chain count its own. */
  static Decisions read(
      KafkaSettings settings,
      @Nullable SchemaRegistry registry,
      Selection selection,
      Map<String, FleetChain> chains,
      Deletions deleted,
      Instant from) {
    chains.values().forEach(FleetChain::forgetDecisions);
    Decisions all = new Decisions(registry, selection, chains);
    Topics topics = settings.topics();
    try (TopicReader reader = TopicReader.openSettled(settings, topics.plans(), topics.notices())) {
      deleted.note(reader);
      reader.narrow(from, null);
      all.read(reader, topics.plans());
      return all;
    } catch (RuntimeException e) {
      all.close();
      throw e;
    }
  }

  private void read(TopicReader reader, String plansTopic) {
    // The parts of a large plan are adjacent only within their partition.
    Map<Integer, OutputDecoder> decoders = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record; (record = reader.next()) != null; ) {
      anyRead = true;
      boolean plan = record.topic().equals(plansTopic);
      int partition = record.partition();
      OutputDecoder decoder =
          decoders.computeIfAbsent(partition, key -> new OutputDecoder(registry));
      decode(record, decoder, plan).ifPresent(item -> add(plan ? plans : notices, partition, item));
    }
  }

  private Optional<Item> decode(
      ConsumerRecord<byte[], byte[]> record, OutputDecoder decoder, boolean plan) {
    try {
      return plan
          ? decoder.plan(valueOf(record)).map(Item.Planned::new)
          : decoder.notice(valueOf(record)).map(Item.Noticed::new);
    } catch (InputException e) {
      if (registry == null && isConfluent(record.value())) {
        throw new InputException(
            record.topic() + " is in Confluent's framing; give --registry-url", e);
      }
      return isKeyedOutside(record, selection)
          ? Optional.empty()
          : Optional.of(unreadable(record, e));
    }
  }

  private void add(Spool spool, int partition, Item item) {
    if (item instanceof Item.Placed decision) {
      FleetChain chain = chains.get(decision.fleet());
      if (!selection.includes(decision.fleet())
          || (chain != null && decision.journalOffset() <= chain.wantedOffset())) {
        return;
      } else if (chain != null) {
        chain.count(decision);
      }
    }
    spool.add(partition, item);
  }

  private static boolean isConfluent(byte @Nullable [] value) {
    return value != null && value.length > 1 + Integer.BYTES && value[0] == CONFLUENT_MAGIC;
  }

  /** Returns the plans and then the notices, which is their order behind an entry. */
  List<Spool> spools() {
    return List.of(plans, notices);
  }

  /** Whether the topics held anything, for whatever fleet. */
  boolean anyRead() {
    return anyRead;
  }

  @Override
  public void close() {
    try (notices) {
      plans.close();
    }
  }

  /** Of a record that cannot be read, only the key says whose it is. */
  static boolean isKeyedOutside(ConsumerRecord<byte[], byte[]> record, Selection selection) {
    return record.key() != null && !selection.includes(new String(record.key(), UTF_8));
  }

  static byte[] valueOf(ConsumerRecord<byte[], byte[]> record) {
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
}
