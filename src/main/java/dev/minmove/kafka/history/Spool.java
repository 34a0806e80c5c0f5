package dev.minmove.kafka.history;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.ItemJson;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A queue of items for each fleet, in a temporary file. The decisions of a partition cannot be read
 * in step with the journal, since fleets overtake each other and the topics may have different
 * partition counts; nor do years of them fit in memory.
 *
 * <p>When partitions are added to a topic, a fleet's records go on in another partition, and Kafka
 * keeps no order between the two. So there is a queue for each, and they are merged by journal
 * offset. Within a partition the order stays as recorded, right or wrong.
 *
 * <p>A record on disk is the position of its queue's next record, that one's journal offset, its
 * own length and its bytes.
 */
final class Spool implements AutoCloseable {
  private static final int LINK = 2 * Long.BYTES;
  private static final int HEADER = LINK + Integer.BYTES;

  /** No fleet has this id, so what is queued under it is left over at the end. */
  private static final String NO_FLEET = "";

  /** Where one entry's records are in two partitions, those in the fleet's older one come first. */
  private static final Comparator<Queue> NEXT =
      Comparator.<Queue>comparingLong(queue -> queue.headOffset)
          .thenComparingLong(queue -> queue.firstOffset);

  private static final class Queue {
    int partition;
    long firstOffset;
    long head;
    long headOffset;
    long tail;
  }

  private final FileChannel file;
  private final Map<String, List<Queue>> queues = new LinkedHashMap<>();
  private long size;

  Spool() {
    try {
      file =
          FileChannel.open(Files.createTempFile("minmove", ".spool"), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void add(int partition, Item item) {
    String fleet = item instanceof Item.Placed placed ? placed.fleet() : NO_FLEET;
    long journalOffset = item instanceof Item.Placed placed ? placed.journalOffset() : 0;
    List<Queue> own = queues.computeIfAbsent(fleet, id -> new ArrayList<>());
    Queue queue = own.stream().filter(each -> each.partition == partition).findAny().orElse(null);
    if (queue == null) {
      queue = new Queue();
      queue.partition = partition;
      queue.firstOffset = journalOffset;
      queue.head = size;
      queue.headOffset = journalOffset;
      own.add(queue);
    } else {
      write(ByteBuffer.allocate(LINK).putLong(size).putLong(journalOffset), queue.tail);
    }
    queue.tail = size;
    byte[] bytes =
        Json.bytes(
            out -> {
              out.writeStartArray();
              for (Json.Content record : ItemJson.records(item)) {
                record.writeTo(out);
              }
              out.writeEndArray();
            });
    ByteBuffer record = ByteBuffer.allocate(HEADER + bytes.length).position(LINK);
    write(record.putInt(bytes.length).put(bytes), size);
    size += record.capacity();
  }

  /** Takes a fleet's oldest item, unless it belongs to a later entry than the one given. */
  Item.@Nullable Placed takeUpTo(String fleet, long journalOffset) {
    return (Item.Placed) take(fleet, journalOffset);
  }

  /** Takes the oldest item of some fleet, or one of no fleet; null when none is left. */
  @Nullable Item takeAny() {
    return queues.isEmpty() ? null : take(queues.keySet().iterator().next(), Long.MAX_VALUE);
  }

  private @Nullable Item take(String fleet, long journalOffset) {
    List<Queue> own = queues.get(fleet);
    if (own == null) {
      return null;
    }
    Queue queue = Collections.min(own, NEXT);
    if (queue.headOffset > journalOffset) {
      return null;
    }
    ByteBuffer header = read(HEADER, queue.head);
    byte[] bytes = read(header.getInt(LINK), queue.head + HEADER).array();
    if (queue.head == queue.tail && own.remove(queue) && own.isEmpty()) {
      queues.remove(fleet);
    }
    queue.head = header.getLong(0);
    queue.headOffset = header.getLong(Long.BYTES);
    ItemJson item = new ItemJson();
    return Json.parse(bytes)
        .valueStream()
        .flatMap(part -> item.read(part).stream())
        .toList()
        .get(0);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void write(ByteBuffer filled, long position) {
    try {
      for (filled.flip(); filled.hasRemaining(); ) {
        file.write(filled, position + filled.position());
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private ByteBuffer read(int length, long position) {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    try {
      while (buffer.hasRemaining()) {
        if (file.read(buffer, position + buffer.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return buffer;
  }

  private static InputException failure(IOException cause) {
    return new InputException(
        "cannot keep plans, notices and checkpoints in a temporary file in %s (%s); -Djava.io.tmpdir names another folder"
            .formatted(System.getProperty("java.io.tmpdir"), cause),
        cause);
  }
}
