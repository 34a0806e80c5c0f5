package dev.minmove.kafka.stream;

import dev.minmove.fleet.event.JournalEntry;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A fleet's way through a backlog, which ends with the first entry that arrived after it began.
 *
 * <p>It is stored beside the waiting entries. The key is the byte 2 and the fleet in UTF-8; the
 * value is {@code since} in eight bytes of epoch milliseconds, and {@code announced} in one.
 *
 * @param announced a notice has said that entries without the journal's mark are backlog too
 */
record CatchUp(Instant since, boolean announced) {
  static final byte KIND = 2;

  /**
   * Returns the state in which an entry is applied: null unless it is backlog.
   *
   * @param old the entry has waited too long in the journal
   */
  static @Nullable CatchUp at(
      JournalEntry entry, @Nullable CatchUp before, boolean old, Instant now) {
    if (before != null && entry.arrival().isBefore(before.since())) {
      return new CatchUp(before.since(), before.announced() || !entry.backlog());
    } else if (old) {
      return new CatchUp(now, !entry.backlog() || isAnnounced(before));
    } else if (entry.backlog()) {
      return before != null ? before : new CatchUp(entry.arrival(), false);
    }
    return null;
  }

  static boolean isAnnounced(@Nullable CatchUp state) {
    return state != null && state.announced();
  }

  static Bytes key(String fleet) {
    byte[] name = fleet.getBytes(StandardCharsets.UTF_8);
    return Bytes.wrap(ByteBuffer.allocate(1 + name.length).put(KIND).put(name).array());
  }

  static String fleetOf(byte[] key) {
    return new String(key, 1, key.length - 1, StandardCharsets.UTF_8);
  }

  static CatchUp fromBytes(byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value);
    return new CatchUp(Instant.ofEpochMilli(in.getLong()), in.get() != 0);
  }

  byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(Long.BYTES + 1);
    return out.putLong(since.toEpochMilli()).put((byte) (announced ? 1 : 0)).array();
  }
}
