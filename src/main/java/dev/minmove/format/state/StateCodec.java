package dev.minmove.format.state;

import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateRecord;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Turns state records into a store's keys and values. Use one for each thread. */
public class StateCodec {
  private static final byte KEY_VERSION = 1;
  private static final int KEY_PREFIX = Byte.BYTES + Short.BYTES;

  /** Returns a record's key. In byte order, the keys of one fleet are next to each other. */
  public static byte[] key(String fleet, StateKey key) {
    byte[] name = fleet.getBytes(StandardCharsets.UTF_8);
    return ByteBuffer.allocate(KEY_PREFIX + name.length + Byte.BYTES + Integer.BYTES)
        .put(KEY_VERSION)
        .putShort((short) name.length)
        .put(name)
        .put(key.kind().code())
        .putInt(key.index())
        .array();
  }

  /** Returns the fleet that a key belongs to. */
  public static String fleetOf(byte[] key) {
    if (key[0] != KEY_VERSION) {
      throw new IllegalStateException(
          "the stored state has keys of version " + key[0] + "; a later minmove wrote it");
    }
    return new String(key, KEY_PREFIX, ByteBuffer.wrap(key).getShort(1), StandardCharsets.UTF_8);
  }

  /** Returns a record in Avro's single-object encoding. */
  public byte[] encode(StateRecord record) {
    throw new UnsupportedOperationException();
  }

  /** Returns the record that {@link #encode} wrote. */
  public StateRecord decode(byte[] value) {
    throw new UnsupportedOperationException();
  }
}
