package dev.minmove.audit.history;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.checkpoint.CheckpointCodec;
import dev.minmove.format.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Encoder;

/** Writes a history as an export: a header, its items, and an end that counts them. */
public final class ExportWriter {
  private static final int BLOCK_BYTES = 1 << 19;

  @FunctionalInterface
  private interface ExportSink {
    void add(Json.Content record) throws IOException;
  }

  private ExportWriter() {}

  /** Writes JSON Lines. Leaves both the history and the writer open. */
  public static ItemCounts writeJson(History history, Writer out) throws IOException {
    return write(history, record -> out.append(Json.text(record)).append('\n'));
  }

  /** Writes an Avro container, and closes the stream. */
  public static ItemCounts writeAvro(History history, OutputStream out) throws IOException {
    Schema schema = schema();
    DatumWriter<JsonNode> trees =
        new DatumWriter<>() {
          @Override
          public void setSchema(Schema same) {}

          @Override
          public void write(JsonNode tree, Encoder encoder) throws IOException {
            AvroTrees.write(schema, tree, encoder);
          }
        };
    try (DataFileWriter<JsonNode> file = new DataFileWriter<>(trees)) {
      // Avro's deflate has no checksum, so with it a damaged block could pass for a forged one.
      file.setCodec(
              CodecFactory.zstandardCodec(
                  CodecFactory.DEFAULT_ZSTANDARD_LEVEL, /* useChecksum= */ true))
          .setSyncInterval(BLOCK_BYTES)
          .create(schema, out);
      return write(history, record -> file.append(Json.tree(record)));
    }
  }

  /** Returns {@code ExportRecord.avsc}, with the schemas that it names filled in. */
  public static Schema schema() throws IOException {
    Schema.Parser parser = new Schema.Parser();
    parser.addTypes(
        List.of(
            Schemas.JOURNAL_ENTRY.schema(),
            Schemas.PLAN.schema(),
            Schemas.NOTICE.schema(),
            CheckpointCodec.schema()));
    try (InputStream in =
        ExportWriter.class.getResourceAsStream("/avro-schemas/ExportRecord.avsc")) {
      return parser.parse(Objects.requireNonNull(in));
    }
  }

  private static ItemCounts write(History history, ExportSink sink) throws IOException {
    sink.add(ExportFrame.header(history.coverage()));
    ItemCounts tally = ItemCounts.NONE;
    for (Item item = history.next(); item != null; item = history.next()) {
      for (Json.Content record : ItemJson.records(item)) {
        sink.add(record);
      }
      tally = tally.plus(item);
    }
    sink.add(ExportFrame.end(new ExportFrame.ExportTotals(tally, history.leftOut())));
    return tally;
  }
}
