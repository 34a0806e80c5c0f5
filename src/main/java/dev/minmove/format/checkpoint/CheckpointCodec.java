package dev.minmove.format.checkpoint;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.json.Json;
import dev.minmove.format.value.Times;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** The parts of a checkpoint as JSON, and as Avro in single-object encoding. */
public final class CheckpointCodec {
  private static final int HEADER_BYTES = 10;
  private static final List<Schema> VERSIONS = Schemas.history("Checkpoint");
  private static final List<byte[]> HEADERS =
      VERSIONS.stream().map(CheckpointCodec::singleObjectHeader).toList();

  private CheckpointCodec() {}

  /** Returns the version of {@code Checkpoint.avsc} that is written. */
  public static Schema schema() {
    return VERSIONS.get(VERSIONS.size() - 1);
  }

  /** Returns a value for the checkpoints topic. */
  public static byte[] encode(CheckpointPart part) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(HEADERS.get(HEADERS.size() - 1));
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    try {
      AvroTrees.write(schema(), Json.tree(out -> write(out, part)), encoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Decodes a value of this or an earlier version, or throws an {@link InputException}. */
  public static CheckpointPart decode(byte[] value) {
    byte[] header = Arrays.copyOf(value, HEADER_BYTES);
    for (int version = 0; value.length > HEADER_BYTES && version < VERSIONS.size(); version++) {
      if (Arrays.equals(header, HEADERS.get(version))) {
        try {
          return read(
              AvroTrees.read(
                  VERSIONS.get(version),
                  DecoderFactory.get()
                      .binaryDecoder(value, HEADER_BYTES, value.length - HEADER_BYTES, null)));
        } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
          throw AvroTrees.malformed(e);
        }
      }
    }
    throw new InputException("it is no checkpoint, or one that a later minmove wrote");
  }

  public static void write(JsonGenerator out, CheckpointPart part) throws IOException {
    CheckpointHeader header = part.header();
    out.writeStartObject();
    out.writeStringField("fleet", header.fleet());
    out.writeNumberField("journalPartition", header.journalPartition());
    out.writeNumberField("journalOffset", header.journalOffset());
    out.writeStringField("time", header.time().toString());
    out.writeStringField("engineVersion", header.engineVersion());
    out.writeBooleanField("inBacklog", header.inBacklog());
    JournalStretch stretch = header.stretch();
    if (stretch != null) {
      out.writeObjectFieldStart("stretch");
      out.writeNumberField("after", stretch.after());
      out.writeStringField("since", stretch.since().toString());
      out.writeNumberField("firstOffset", stretch.firstOffset());
      out.writeStringField("firstArrival", stretch.firstArrival().toString());
      out.writeNumberField("plans", stretch.plans());
      out.writeNumberField("notices", stretch.notices());
      out.writeEndObject();
    }
    out.writeNumberField("part", part.part());
    out.writeNumberField("parts", part.parts());
    out.writeBinaryField("state", part.state());
    out.writeEndObject();
  }

  /** Reads what {@link #write} wrote, or throws an {@link InputException}. */
  public static CheckpointPart read(JsonNode tree) {
    CheckpointHeader header =
        new CheckpointHeader(
            text(tree, "fleet"),
            field(tree, "journalPartition", JsonNode::isInt).intValue(),
            whole(tree, "journalOffset"),
            time(tree, "time"),
            text(tree, "engineVersion"),
            tree.path("inBacklog").asBoolean(),
            tree.hasNonNull("stretch") ? stretch(tree.get("stretch")) : null);
    try {
      return new CheckpointPart(
          header,
          field(tree, "part", JsonNode::isInt).intValue(),
          field(tree, "parts", JsonNode::isInt).intValue(),
          field(tree, "state", state -> state.isBinary() || state.isTextual()).binaryValue());
    } catch (IOException e) {
      throw new InputException("must be Base64", e).at(null, 0, "state");
    }
  }

  private static JournalStretch stretch(JsonNode tree) {
    return new JournalStretch(
        whole(tree, "after"),
        time(tree, "since"),
        whole(tree, "firstOffset"),
        time(tree, "firstArrival"),
        whole(tree, "plans"),
        whole(tree, "notices"));
  }

  private static String text(JsonNode tree, String name) {
    return field(tree, name, JsonNode::isTextual).textValue();
  }

  private static Instant time(JsonNode tree, String name) {
    return Times.parse(text(tree, name));
  }

  private static long whole(JsonNode tree, String name) {
    return field(tree, name, value -> value.isInt() || value.isLong()).longValue();
  }

  private static JsonNode field(JsonNode tree, String name, Predicate<JsonNode> fits) {
    JsonNode value = tree.path(name);
    if (!fits.test(value)) {
      throw new InputException("is missing from the checkpoint, or of the wrong type")
          .at(null, 0, name);
    }
    return value;
  }

  private static byte[] singleObjectHeader(Schema schema) {
    return ByteBuffer.allocate(HEADER_BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(new byte[] {(byte) 0xC3, 1})
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }
}
