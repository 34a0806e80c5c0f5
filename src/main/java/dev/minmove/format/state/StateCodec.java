package dev.minmove.format.state;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.avro.Schemas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.message.MissingSchemaException;

/** Turns state records into a store's keys and values. Use one for each thread. */
public final class StateCodec {
  private static final byte KEY_VERSION = 1;
  private static final int KEY_PREFIX = Byte.BYTES + Short.BYTES;

  private static final List<Schema> VERSIONS = Schemas.history("StoredState");
  private static final Schema SCHEMA = VERSIONS.get(VERSIONS.size() - 1);
  private static final Schema PIECES = SCHEMA.getField("record").schema();
  private static final Map<String, Class<?>> TYPES =
      Arrays.stream(StateRecord.class.getPermittedSubclasses())
          .collect(Collectors.toMap(StateCodec::nameOf, type -> type));

  private final RecordMapper mapper = new RecordMapper();
  private final BinaryMessageEncoder<GenericRecord> encoder =
      new BinaryMessageEncoder<>(GenericData.get(), SCHEMA);
  private final BinaryMessageDecoder<GenericRecord> decoder =
      new BinaryMessageDecoder<>(GenericData.get(), SCHEMA);

  public StateCodec() {
    VERSIONS.forEach(decoder::addSchema);
  }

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
    Schema schema = PIECES.getTypes().get(PIECES.getIndexNamed(nameOf(record.getClass())));
    GenericRecord stored = new GenericData.Record(SCHEMA);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      stored.put(0, mapper.toAvro((Record) record, schema));
      encoder.encode(stored, bytes);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("cannot encode " + schema.getName(), e);
    }
    return bytes.toByteArray();
  }

  /** Returns the record that {@link #encode} wrote, in this version or an earlier one. */
  public StateRecord decode(byte[] value) {
    try {
      GenericRecord piece = (GenericRecord) decoder.decode(value).get(0);
      Class<?> type = requireNonNull(TYPES.get(piece.getSchema().getFullName()));
      return (StateRecord) mapper.fromAvro(piece, type);
    } catch (MissingSchemaException e) {
      throw new IllegalStateException(
          "the stored state has a schema that is not known; a later minmove wrote it", e);
    } catch (IOException | ReflectiveOperationException | AvroRuntimeException e) {
      throw new IllegalStateException("a record of the stored state is damaged", e);
    }
  }

  private static String nameOf(Class<?> type) {
    return SCHEMA.getNamespace() + "." + type.getSimpleName();
  }
}
