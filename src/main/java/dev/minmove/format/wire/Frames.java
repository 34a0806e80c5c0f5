package dev.minmove.format.wire;

import dev.minmove.format.InputException;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Container;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.registry.SchemaRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** Puts Avro data behind the header that names its schema, and takes it out again. One thread. */
final class Frames {
  /** Leaves room for key and headers under Kafka's default limit of 1 MB a record. */
  static final int MAX_VALUE = 900_000;

  private static final int SINGLE_OBJECT_LENGTH = 10;
  private static final int CONFLUENT_LENGTH = 5;
  private static final byte MARKER = (byte) 0xC3;

  /** Encodes one datum. */
  @FunctionalInterface
  interface DatumEncoding {
    void write(Encoder out) throws IOException;
  }

  private final @Nullable SchemaRegistry registry;
  private @Nullable BinaryEncoder encoder;
  private @Nullable BinaryDecoder decoder;

  Frames(@Nullable SchemaRegistry registry) {
    this.registry = registry;
  }

  /** Tells the encoding of a record's value from its first bytes. */
  static Encoding encodingOf(byte[] value) {
    if (value.length == 0) {
      throw new InputException("the record's value is empty");
    }
    if (value[0] == 0) {
      return Encoding.CONFLUENT;
    }
    if (value[0] == MARKER && value.length > 1 && value[1] == 1) {
      return Encoding.AVRO;
    }
    // White space, a bracket, or the first byte of a byte-order mark.
    if ("{[ \t\r\nïÿþ".indexOf(value[0] & 0xFF) >= 0) {
      return Encoding.JSON;
    }
    throw new InputException(
        "the record is neither a JSON object, nor Avro in single-object encoding, nor Avro in"
            + " Confluent's framing; it starts with the bytes "
            + HexFormat.ofDelimiter(" ").formatHex(value, 0, Math.min(value.length, 8)));
  }

  /** Returns the header of each of {@link Schemas#versions}. */
  static List<byte[]> singleObjectHeaders(Schemas kind) {
    return IntStream.range(0, kind.versions().size())
        .mapToObj(i -> singleObjectHeader(kind.fingerprint(i)))
        .toList();
  }

  static byte[] singleObjectHeader(Schemas kind) {
    return singleObjectHeader(kind.fingerprint());
  }

  private static byte[] singleObjectHeader(long fingerprint) {
    return ByteBuffer.allocate(SINGLE_OBJECT_LENGTH)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MARKER)
        .put((byte) 1)
        .putLong(fingerprint)
        .array();
  }

  static byte[] confluentHeader(int schemaId) {
    return ByteBuffer.allocate(CONFLUENT_LENGTH).putInt(1, schemaId).array();
  }

  byte[] write(byte[] header, DatumEncoding body) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    bytes.writeBytes(header);
    BinaryEncoder out = EncoderFactory.get().binaryEncoder(bytes, encoder);
    encoder = out;
    try {
      body.write(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Decodes a value in either of the Avro encodings. */
  <T> T read(byte[] value, Schemas kind, Container.Datum<T> datum) {
    Encoding encoding = encodingOf(value);
    int start = encoding == Encoding.CONFLUENT ? CONFLUENT_LENGTH : SINGLE_OBJECT_LENGTH;
    if (encoding == Encoding.JSON || value.length < start) {
      throw new InputException("not valid Avro: it has no whole header");
    }
    Schema writer = encoding == Encoding.CONFLUENT ? registered(value) : committed(value, kind);
    BinaryDecoder in =
        DecoderFactory.get().binaryDecoder(value, start, value.length - start, decoder);
    decoder = in;
    try {
      T result = datum.read(writer, in);
      if (!in.isEnd()) {
        throw new IOException("bytes are left over after the datum");
      }
      return result;
    } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
      throw AvroTrees.malformed(e);
    }
  }

  private Schema registered(byte[] value) {
    int id = SchemaRegistry.idOf(value).orElseThrow();
    if (registry == null) {
      throw new InputException(
          "the record is in Confluent's framing, with schema id "
              + id
              + ", but no schema registry URL is set");
    }
    return registry.schema(id);
  }

  private static Schema committed(byte[] value, Schemas kind) {
    long fingerprint = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
    Schema writer = kind.version(fingerprint);
    if (writer == null) {
      throw new InputException(
          "the Avro fingerprint "
              + HexFormat.of().formatHex(value, 2, SINGLE_OBJECT_LENGTH)
              + " is that of no version of "
              + kind.title()
              + ".avsc that this minmove knows; write"
              + " with that schema, use a schema registry, or upgrade minmove");
    }
    return writer;
  }
}
