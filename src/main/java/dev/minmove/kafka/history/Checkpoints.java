package dev.minmove.kafka.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Selection;
import dev.minmove.format.InputException;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.CheckpointCodec;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.format.checkpoint.CheckpointPart;
import dev.minmove.format.checkpoint.JournalStretch;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.stream.DecidedOffsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * The checkpoints that a selection needs, and the chain that they form for each fleet. With a
 * {@code since}, the cost follows what is asked for and not the length of the record.
 */
final class Checkpoints implements AutoCloseable {
  /** A checkpoint is written within this time of the one that it bears. */
  private static final Duration LONGEST_PACKING = Duration.ofMinutes(10);

  /** Stands for the partition of one that is looked up, and so read after its successors. */
  private static final int LOOKED_UP = -1;

  private final Selection selection;
  private final Spool spool = new Spool();
  private final SortedMap<String, FleetChain> chains = new TreeMap<>();

  Checkpoints(Selection selection, Map<String, DecidedOffsets.PlacedMark> marks) {
    this.selection = selection;
    marks.forEach(
        (fleet, mark) -> {
          if (selection.includes(fleet)) {
            chains.put(fleet, new FleetChain(mark.partition(), mark.mark()));
          }
        });
  }

  /**
   * Reads the topic.
   *
   * @param allMarked every fleet has a mark, so none is missed by reading only from {@code since}
   */
  void read(TopicReader reader, Deletions deleted, boolean allMarked) {
    Instant since = selection.since();
    boolean seeks = since != null && allMarked;
    if (since != null && seeks) {
      reader.narrow(since, null);
    }
    scan(reader, selection::includes, this::add, () -> false);
    if (seeks) {
      lookUpOpenings(reader, deleted);
    }
  }

  /**
   * Finds each fleet's last checkpoint before {@code since}, at the time that its successor names.
   */
  private void lookUpOpenings(TopicReader reader, Deletions deleted) {
    Map<String, JournalStretch> missing = new HashMap<>();
    chains.forEach(
        (fleet, chain) -> chain.awaitsCheckpoint().ifPresent(it -> missing.put(fleet, it)));
    BiConsumer<Integer, Item> take =
        (partition, item) -> {
          if (item instanceof Item.Checkpointed found) {
            JournalStretch opened = missing.get(found.fleet());
            if (opened != null && opened.after() == found.journalOffset()) {
              missing.remove(found.fleet());
              add(LOOKED_UP, found);
            }
          }
        };
    for (var next :
        missing.entrySet().stream()
            .map(each -> Map.entry(each.getKey(), each.getValue().since()))
            .sorted(Map.Entry.comparingByValue())
            .toList()) {
      if (missing.containsKey(next.getKey())) {
        reader.narrow(next.getValue(), next.getValue().plus(LONGEST_PACKING));
        scan(reader, missing::containsKey, take, () -> !missing.containsKey(next.getKey()));
      }
    }
    // What is neither found nor deleted bears another time, as where brokers stamp the records.
    missing.values().removeIf(stretch -> deleted.checkpointsFrom(stretch.since()));
    if (!missing.isEmpty()) {
      reader.narrow(Instant.EPOCH, null);
      scan(reader, missing::containsKey, take, missing::isEmpty);
    }
  }

  private void add(int partition, Item item) {
    if (!(item instanceof Item.Checkpointed checkpoint)) {
      spool.add(partition, item);
    } else if (selection.includes(checkpoint.fleet())) {
      CheckpointHeader header = checkpoint.header();
      chains
          .computeIfAbsent(header.fleet(), id -> new FleetChain(header.journalPartition(), null))
          .add(header, partition == LOOKED_UP ? Instant.MAX : selection.since());
      spool.add(partition, item);
    }
  }

  /** Parts whose predecessors were not read are passed over, as a reader may start among them. */
  private static void scan(
      TopicReader reader,
      Predicate<String> wanted,
      BiConsumer<Integer, Item> found,
      BooleanSupplier done) {
    Map<String, List<CheckpointPart>> begun = new HashMap<>();
    for (var record = reader.next();
        record != null;
        record = done.getAsBoolean() ? null : reader.next()) {
      if (record.key() != null && !wanted.test(new String(record.key(), UTF_8))) {
        continue;
      }
      CheckpointPart part;
      try {
        part = CheckpointCodec.decode(Decisions.valueOf(record));
      } catch (InputException e) {
        found.accept(record.partition(), Decisions.unreadable(record, e));
        continue;
      }
      String fleet = part.header().fleet();
      List<CheckpointPart> parts = part.part() == 1 ? new ArrayList<>() : begun.remove(fleet);
      if (parts != null && (parts.isEmpty() || part.follows(parts.get(parts.size() - 1)))) {
        parts.add(part);
        if (part.isLast()) {
          found.accept(record.partition(), new Item.Checkpointed(Checkpoint.join(parts)));
        } else {
          begun.put(fleet, parts);
        }
      }
    }
  }

  SortedMap<String, FleetChain> chains() {
    return chains;
  }

  Spool spool() {
    return spool;
  }

  @Override
  public void close() {
    spool.close();
  }
}
