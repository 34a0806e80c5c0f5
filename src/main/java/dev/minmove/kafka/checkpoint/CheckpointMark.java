package dev.minmove.kafka.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.format.checkpoint.JournalStretch;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * How far a fleet has come since its latest checkpoint. The daemon learns from it when the next is
 * due, and an audit where the fleet's journal goes on.
 *
 * <p>It is stored beside the waiting entries. The key is the byte {@link CheckpointWriter#KIND} and
 * the fleet in UTF-8. The value is {@code removed} in one byte and then, if it is known, the
 * stretch: eight bytes for each field, with times in epoch milliseconds.
 *
 * @param stretch null for a fleet that is older than checkpoints, until it has its first
 * @param removed the fleet was given up, so nobody will miss its record
 */
public record CheckpointMark(@Nullable JournalStretch stretch, boolean removed) {
  private static final int STRETCH_FIELDS = 6;

  static Bytes key(String fleet) {
    byte[] name = fleet.getBytes(UTF_8);
    return Bytes.wrap(
        ByteBuffer.allocate(1 + name.length).put(CheckpointWriter.KIND).put(name).array());
  }

  /** Returns the fleet whose mark a key of the store names; null for a key of another kind. */
  public static @Nullable String fleetOf(byte[] key) {
    return key[0] == CheckpointWriter.KIND ? new String(key, 1, key.length - 1, UTF_8) : null;
  }

  public static CheckpointMark fromBytes(byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value);
    boolean removed = in.get() != 0;
    return new CheckpointMark(
        in.hasRemaining()
            ? new JournalStretch(
                in.getLong(),
                Instant.ofEpochMilli(in.getLong()),
                in.getLong(),
                Instant.ofEpochMilli(in.getLong()),
                in.getLong(),
                in.getLong())
            : null,
        removed);
  }

  byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(1 + (stretch == null ? 0 : STRETCH_FIELDS * Long.BYTES));
    out.put((byte) (removed ? 1 : 0));
    if (stretch != null) {
      out.putLong(stretch.after())
          .putLong(stretch.since().toEpochMilli())
          .putLong(stretch.firstOffset())
          .putLong(stretch.firstArrival().toEpochMilli())
          .putLong(stretch.plans())
          .putLong(stretch.notices());
    }
    return out.array();
  }
}
