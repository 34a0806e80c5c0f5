package dev.minmove.kafka.history;

import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Position;
import dev.minmove.format.InputException;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.stream.DecidedOffsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The history that a cluster holds, up to a cut that is consistent while daemons run.
 *
 * <p>Three things are read, in this order: how far the journal is decided; the decisions, which
 * therefore include all those below that point; and the journal, which therefore includes the entry
 * of every decision. So a decision that is absent below the cut is really missing, and one without
 * an entry is really extra. Entries beyond the cut are left out, with any decisions on them.
 */
public final class BrokerHistory implements History {
  private final Decisions decisions;
  private final IntToLongFunction cut;
  private final TopicReader journal;
  private final JournalCodec codec = new JournalCodec();
  private final Deque<Item> ready = new ArrayDeque<>();
  private final Map<Integer, Long> reached = new HashMap<>();
  private Item.@Nullable Journaled entry;
  private boolean entryIsDecided;
  private boolean journalEnded;
  private long undecided;

  private BrokerHistory(Decisions decisions, IntToLongFunction cut, TopicReader journal) {
    this.decisions = decisions;
    this.cut = cut;
    this.journal = journal;
  }

  /** Opens the history of a daemon that does not write Confluent's framing. */
  public static History open(KafkaSettings settings) {
    return open(settings, null);
  }

  /** Takes the cut, and reads the plans and notices into a temporary file. */
  public static History open(KafkaSettings settings, @Nullable SchemaRegistry registry) {
    Topics topics = settings.topics();
    Cluster.check(settings, topics.journal(), topics.plans(), topics.notices());
    Map<Integer, Long> decided = DecidedOffsets.read(settings);
    Decisions decisions = Decisions.read(settings, registry);
    try {
      // Decisions but no offsets: the group has expired or the topics are a copy, so no daemon is
      // at work here. The second look tells that from a daemon that has only just begun.
      boolean abandoned =
          decided.isEmpty() && !decisions.isEmpty() && DecidedOffsets.read(settings).isEmpty();
      return new BrokerHistory(
          decisions,
          partition -> abandoned ? Long.MAX_VALUE : decided.getOrDefault(partition, 0L),
          TopicReader.open(settings, topics.journal()));
    } catch (RuntimeException e) {
      decisions.close();
      throw e;
    }
  }

  @Override
  public @Nullable Item next() {
    while (true) {
      Item item = entry != null ? gatherDecisions(entry) : ready.poll();
      if (item != null) {
        return item;
      } else if (journalEnded) {
        return decisions.takeLeftover();
      } else if (ready.isEmpty()) {
        readEntry();
      }
    }
  }

  private void readEntry() {
    ConsumerRecord<byte[], byte[]> record = journal.next();
    if (record == null) {
      journalEnded = true;
      return;
    }
    reached.put(record.partition(), record.offset());
    if (!isAvro(record.value())) {
      return; // The daemon passes it on to the rejected topic, and it changes nothing.
    }
    try {
      entry = new Item.Journaled(record.offset(), codec.decode(record.value()));
      entryIsDecided = record.offset() < cut.applyAsLong(record.partition());
      ready.add(entry);
    } catch (InputException e) {
      ready.add(Decisions.unreadable(record, e));
    }
  }

  private static boolean isAvro(byte @Nullable [] value) {
    return value != null && value.length > 2 && value[0] == (byte) 0xC3 && value[1] == 1;
  }

  /**
   * Lines an entry's decisions up behind it. Returns at once any that belongs to an earlier place:
   * where the journal's start is gone, there may be too many to hold.
   */
  private @Nullable Item gatherDecisions(Item.Journaled cause) {
    for (Item.Placed item; (item = decisions.takeUpTo(cause)) != null; ) {
      if (item.journalOffset() != cause.journalOffset()) {
        return item;
      }
      ready.add(item);
    }
    if (!entryIsDecided) {
      undecided++;
      ready.clear();
    }
    entry = null;
    return null;
  }

  @Override
  public List<Position> deletedBefore() {
    List<Position> starts = new ArrayList<>(Decisions.deletedBefore(journal));
    starts.addAll(decisions.deletedBefore());
    return starts;
  }

  @Override
  public double progress() {
    long read = reached.values().stream().mapToLong(Long::longValue).sum();
    return read / (1.0 + journal.endOffsets().values().stream().mapToLong(Long::longValue).sum());
  }

  @Override
  public long undecided() {
    return undecided;
  }

  @Override
  public void close() {
    try (decisions) {
      journal.close();
    }
  }
}
