package dev.minmove.kafka.history;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.minmove.format.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A queue of records for each fleet, in a temporary file. The decisions of a partition cannot be
 * read in step with the journal, since fleets overtake each other and the topics may have different
 * partition counts; nor do years of them fit in memory.
 *
 * <p>A record on disk is the position of its fleet's next record, that one's journal offset, its
 * own length and its bytes.
 */
final class Spool implements AutoCloseable {
  private static final int LINK = 2 * Long.BYTES;
  private static final int HEADER = LINK + Integer.BYTES;

  private static final class Queue {
    long head;
    long headOffset;
    long tail;
  }

  private final FileChannel file;
  private final Map<String, Queue> queues = new LinkedHashMap<>();
  private long size;

  Spool() {
    try {
      file =
          FileChannel.open(Files.createTempFile("minmove", ".spool"), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void add(String fleet, long journalOffset, byte[] bytes) {
    Queue queue = queues.get(fleet);
    if (queue == null) {
      queue = new Queue();
      queue.head = size;
      queue.headOffset = journalOffset;
      queues.put(fleet, queue);
    } else {
      write(ByteBuffer.allocate(LINK).putLong(size).putLong(journalOffset), queue.tail);
    }
    queue.tail = size;
    ByteBuffer record = ByteBuffer.allocate(HEADER + bytes.length).position(LINK);
    write(record.putInt(bytes.length).put(bytes), size);
    size += record.capacity();
  }

  /** Takes a fleet's oldest record, unless it belongs to a later entry than the one given. */
  byte @Nullable [] takeUpTo(String fleet, long journalOffset) {
    Queue queue = queues.get(fleet);
    if (queue == null || queue.headOffset > journalOffset) {
      return null;
    }
    ByteBuffer header = read(HEADER, queue.head);
    byte[] bytes = read(header.getInt(LINK), queue.head + HEADER).array();
    if (queue.head == queue.tail) {
      queues.remove(fleet);
    }
    queue.head = header.getLong(0);
    queue.headOffset = header.getLong(Long.BYTES);
    return bytes;
  }

  /** Takes the oldest record of some fleet; null when none is left. */
  byte @Nullable [] takeAny() {
    return isEmpty() ? null : takeUpTo(queues.keySet().iterator().next(), Long.MAX_VALUE);
  }

  boolean isEmpty() {
    return queues.isEmpty();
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
        "cannot keep the plans and notices in a temporary file in %s (%s); -Djava.io.tmpdir names another folder"
            .formatted(System.getProperty("java.io.tmpdir"), cause),
        cause);
  }
}
