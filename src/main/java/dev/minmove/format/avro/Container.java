package dev.minmove.format.avro;

import static java.util.Objects.requireNonNull;

import dev.minmove.format.InputException;
import dev.minmove.format.text.BulkInputStream;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.InputLimits;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * The records of an Avro container file. Avro's own reader takes a file that is cut off for one
 * that has ended; this one refuses it, as a whole file ends with the sync marker of its header.
 */
public final class Container<T> {
  private static final byte[] MAGIC = {'O', 'b', 'j', 1};
  private static final int SYNC_LENGTH = 16;

  /** Decodes one record. */
  @FunctionalInterface
  public interface Datum<T> {
    T read(Schema writer, Decoder in) throws IOException;
  }

  private final Source source;
  private final byte[] tail = new byte[SYNC_LENGTH];
  private final byte[] sync;
  private final DataFileStream<T> records;
  private long count;

  /** Reads the header of a source for which {@link #isOne} holds. */
  public Container(Source source, Datum<T> datum) {
    this.source = source;
    try {
      sync = syncMarker(source.peek(InputLimits.MAX_TEXT));
      records = new DataFileStream<>(new TailKeeper(source.bytes()), adapt(datum));
    } catch (IOException | RuntimeException e) {
      throw AvroTrees.malformed(e).at(source.name(), 0, null);
    }
  }

  /** Returns whether a source starts like a container file. */
  public static boolean isOne(Source source) {
    return source.startsWith(MAGIC);
  }

  /** Returns the next record, or null at the end. */
  public @Nullable T next() {
    count++;
    try {
      if (records.hasNext()) {
        return records.next(null);
      }
      if (!Arrays.equals(tail, sync)) {
        throw new EOFException();
      }
      return null;
    } catch (InputException e) {
      throw place(e);
    } catch (IOException | RuntimeException e) {
      throw place(AvroTrees.malformed(e));
    } catch (OutOfMemoryError e) {
      // Avro allocates a block at the size that the file claims for it.
      throw place(new InputException("a block is too large for the heap; is the file damaged?", e));
    } catch (NoClassDefFoundError e) {
      throw place(
          new InputException(
              "compressed with a codec that minmove lacks; use deflate, snappy, bzip2 or zstandard",
              e));
    }
  }

  /** Returns a fault placed at the current record. */
  public InputException place(InputException fault) {
    return new InputException(String.valueOf(fault.getMessage()), fault)
        .at(source.name() + ", record " + count, 0, null);
  }

  private static byte[] syncMarker(byte[] head) throws IOException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(head, null);
    in.skipFixed(MAGIC.length);
    AvroTrees.read(Schema.createMap(Schema.create(Schema.Type.BYTES)), in);
    byte[] marker = new byte[SYNC_LENGTH];
    in.readFixed(marker);
    return marker;
  }

  private static <T> DatumReader<T> adapt(Datum<T> datum) {
    return new DatumReader<>() {
      private @Nullable Schema writer;

      @Override
      public void setSchema(Schema schema) {
        writer = schema;
      }

      @Override
      public T read(@Nullable T reuse, Decoder in) throws IOException {
        return datum.read(requireNonNull(writer), in);
      }
    };
  }

  /** Remembers the last bytes that pass through it. */
  private final class TailKeeper extends BulkInputStream {
    TailKeeper(InputStream in) {
      super(in);
    }

    @Override
    protected void passed(byte[] bytes, int offset, int length) {
      int fresh = Math.min(length, SYNC_LENGTH);
      System.arraycopy(tail, fresh, tail, 0, SYNC_LENGTH - fresh);
      System.arraycopy(bytes, offset + length - fresh, tail, SYNC_LENGTH - fresh, fresh);
    }
  }
}
