package dev.minmove.format.checkpoint;

import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.InputException;
import dev.minmove.format.state.StateCodec;
import dev.minmove.format.value.InputLimits;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** A fleet's state records, compressed. Each keeps the version that it has in the store. */
public final class PackedState {
  private static final int END = -1;
  private static final int BUFFER_BYTES = 1 << 16;

  private final byte[] bytes;

  PackedState(byte[] bytes) {
    this.bytes = bytes;
  }

  public static PackedState of(List<StateRecord> records) {
    StateCodec codec = new StateCodec();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(new GZIPOutputStream(packed), BUFFER_BYTES))) {
      for (StateRecord record : records) {
        byte[] value = codec.encode(record);
        out.writeInt(value.length);
        out.write(value);
      }
      out.writeInt(END);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new PackedState(packed.toByteArray());
  }

  /** Returns the records, or throws an {@link InputException} that says what is wrong. */
  public List<StateRecord> records() {
    StateCodec codec = new StateCodec();
    List<StateRecord> records = new ArrayList<>();
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                new GZIPInputStream(new ByteArrayInputStream(bytes)), BUFFER_BYTES))) {
      for (int length; (length = in.readInt()) != END; ) {
        if (length < 0 || length > InputLimits.MAX_RECORD) {
          throw new IOException("a record claims " + length + " bytes");
        }
        records.add(codec.decode(in.readNBytes(length)));
      }
      // Only a read at the end has gzip compare its checksum.
      if (in.read() >= 0) {
        throw new IOException("more follows its last record");
      }
      return records;
    } catch (IOException e) {
      throw new InputException("its state is damaged or cut off", e);
    } catch (IllegalStateException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Returns how many bytes it takes. */
  public int size() {
    return bytes.length;
  }

  byte[] slice(int from, int length) {
    return Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + length));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackedState state && Arrays.equals(bytes, state.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return bytes.length + " bytes of state";
  }
}
