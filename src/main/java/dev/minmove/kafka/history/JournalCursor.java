package dev.minmove.kafka.history;

import static java.util.Objects.requireNonNull;

import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Selection;
import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.kafka.client.TopicReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the entries that a selection needs, and decodes no other. */
final class JournalCursor implements AutoCloseable {
  private static final int HEADER_BYTES = 10;

  /** An entry, or a record that should be one. */
  record JournalRecord(Item item, boolean decided) {}

  private final TopicReader reader;
  private final Selection selection;
  private final Map<String, FleetChain> chains;
  private final IntToLongFunction cut;
  private final boolean allMarked;
  private final JournalCodec codec = new JournalCodec();
  private final Map<Integer, Long> positions = new HashMap<>();

  /** The partitions that are left before their end, and where. */
  private final Map<Integer, Long> earlyEnds = new HashMap<>();

  private @Nullable BinaryDecoder decoder;
  private long offsetsWanted;
  private long offsetsRead;

  /**
   * Takes over a reader of the journal.
   *
   * @param cut by partition, the offset below which every entry is decided
   * @param allMarked every selected fleet that a daemon holds has a chain
   */
  JournalCursor(
      TopicReader reader,
      Selection selection,
      Map<String, FleetChain> chains,
      IntToLongFunction cut,
      boolean allMarked) {
    this.reader = reader;
    this.selection = selection;
    this.chains = chains;
    this.cut = cut;
    this.allMarked = allMarked;
    Instant until = selection.until();
    if (until != null) {
      reader
          .firstAt(until.plus(Limits.MAX_CLOCK_SKEW))
          .forEach((partition, first) -> earlyEnds.put(partition.partition(), first.offset()));
    }
    reader.endOffsets().forEach(this::narrow);
  }

  private void narrow(TopicPartition partition, long end) {
    int number = partition.partition();
    long from = selection.fleet() != null && allMarked ? end : firstWanted(null, number);
    for (FleetChain chain : chains.values()) {
      from = chain.partition() == number ? Math.min(from, firstWanted(chain, number)) : from;
    }
    from = Math.min(end, Math.max(from, reader.startOffsets().getOrDefault(partition, 0L)));
    long to = Math.min(end, earlyEnds.getOrDefault(number, end));
    reader.narrow(partition, from, to);
    positions.put(number, from);
    offsetsWanted += Math.max(0, to - from);
  }

  /** What lies beyond the cut is always read, as its decisions may be on record already. */
  private long firstWanted(@Nullable FleetChain chain, int partition) {
    if (selection.since() == null) {
      return 0;
    } else if (chain == null) {
      return allMarked ? cut.applyAsLong(partition) : 0;
    }
    return Math.max(
        chain.wantedOffset() + 1, Math.min(chain.firstOffset(), cut.applyAsLong(partition)));
  }

  /** Returns the next record, or null at the end. */
  @Nullable JournalRecord next() {
    for (var record = reader.next(); record != null; record = reader.next()) {
      offsetsRead +=
          record.offset() - requireNonNull(positions.put(record.partition(), record.offset()));
      // What is not Avro the daemon passes on to the rejected topic, and it changes nothing.
      if (isAvro(record.value()) && isWanted(record)) {
        return new JournalRecord(
            decode(record), record.offset() < cut.applyAsLong(record.partition()));
      }
    }
    return null;
  }

  private boolean isWanted(ConsumerRecord<byte[], byte[]> record) {
    if (selection.fleet() == null && selection.since() == null) {
      return true;
    }
    String fleet = fleetOf(record.value());
    return fleet == null
        ? !Decisions.isKeyedOutside(record, selection)
        : selection.includes(fleet)
            && record.offset() >= firstWanted(chains.get(fleet), record.partition());
  }

  /** The daemon goes by the fleet in the value, not by the key. Null if it cannot be told. */
  private @Nullable String fleetOf(byte[] value) {
    Schema writer =
        value.length < HEADER_BYTES
            ? null
            : Schemas.JOURNAL_ENTRY.version(
                ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
    if (writer == null) {
      return null;
    }
    BinaryDecoder in =
        DecoderFactory.get()
            .binaryDecoder(value, HEADER_BYTES, value.length - HEADER_BYTES, decoder);
    decoder = in;
    try {
      Schema event = skipTo("event", writer, in);
      return AvroTrees.read(skipTo("fleet", event, in), in).textValue();
    } catch (IOException | AvroRuntimeException | InputException e) {
      return null;
    }
  }

  private static Schema skipTo(String name, Schema record, Decoder in) throws IOException {
    Schema.Field wanted = record.getField(name);
    for (Schema.Field field : record.getFields().subList(0, wanted.pos())) {
      GenericDatumReader.skip(field.schema(), in);
    }
    return wanted.schema();
  }

  private Item decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      return new Item.Journaled(record.offset(), codec.decode(record.value()));
    } catch (InputException e) {
      return Decisions.unreadable(record, e);
    }
  }

  private static boolean isAvro(byte @Nullable [] value) {
    return value != null && value.length > 2 && value[0] == (byte) 0xC3 && value[1] == 1;
  }

  /** Whether the entry that an item belongs to may lie where the journal was not read any more. */
  boolean endedBefore(Item.Placed item) {
    FleetChain chain = chains.get(item.fleet());
    return chain == null
        ? earlyEnds.values().stream().anyMatch(end -> item.journalOffset() >= end)
        : item.journalOffset() >= earlyEnds.getOrDefault(chain.partition(), Long.MAX_VALUE);
  }

  double progress() {
    return offsetsRead / (1.0 + offsetsWanted);
  }

  @Override
  public void close() {
    reader.close();
  }
}
