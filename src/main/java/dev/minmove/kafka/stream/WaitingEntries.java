package dev.minmove.kafka.stream;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One fleet's journal entries that have been read but not yet applied, oldest first. Their offsets
 * are committed, so they are kept in a store.
 *
 * <p>A key is the byte 1, the fleet in UTF-8, and a position of eight bytes. A value is the entry's
 * offset in eight bytes, and the entry as the journal has it.
 */
final class WaitingEntries {
  static final byte KIND = 1;

  /** A journal record. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record WaitingEntry(long offset, byte[] bytes) {}

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] fleet;
  private long head;
  private long tail;
  private long newestOffset = -1;

  WaitingEntries(KeyValueStore<Bytes, byte[]> store, String fleet) {
    this.store = store;
    this.fleet = fleet.getBytes(StandardCharsets.UTF_8);
  }

  static String fleetOf(byte[] key) {
    return new String(key, 1, key.length - 1 - Long.BYTES, StandardCharsets.UTF_8);
  }

  static long offsetOf(byte[] value) {
    return ByteBuffer.wrap(value).getLong();
  }

  /** Takes note of an entry that is in the store. Call it in the order of the keys. */
  void restore(byte[] key, byte[] value) {
    newestOffset = offsetOf(value);
    long position = ByteBuffer.wrap(key).getLong(key.length - Long.BYTES);
    head = isEmpty() ? position : head;
    tail = position + 1;
  }

  /** Whether an entry was taken in before the task started, and is only being read anew. */
  boolean hasTaken(long offset) {
    return offset <= newestOffset;
  }

  boolean isEmpty() {
    return head == tail;
  }

  long size() {
    return tail - head;
  }

  void add(long offset, byte[] bytes) {
    store.put(
        key(tail++),
        ByteBuffer.allocate(Long.BYTES + bytes.length).putLong(offset).put(bytes).array());
  }

  WaitingEntry remove() {
    byte[] value = store.delete(key(head++));
    // Used keys are used again, so that compaction keeps few tombstones.
    if (isEmpty()) {
      head = 0;
      tail = 0;
    }
    return new WaitingEntry(offsetOf(value), Arrays.copyOfRange(value, Long.BYTES, value.length));
  }

  private Bytes key(long position) {
    ByteBuffer key = ByteBuffer.allocate(1 + fleet.length + Long.BYTES);
    return Bytes.wrap(key.put(KIND).put(fleet).putLong(position).array());
  }
}
