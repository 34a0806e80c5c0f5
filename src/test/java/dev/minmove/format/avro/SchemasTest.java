package dev.minmove.format.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.Samples;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds avro-schemas to the rules of schema evolution. ExportRecord only wraps the others by name,
 * and is tested with the exports.
 */
class SchemasTest {
  static List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("avro-schemas"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".avsc"))
          .map(name -> name.replace(".avsc", ""))
          .filter(name -> !name.equals("ExportRecord"))
          .sorted()
          .toList();
    }
  }

  private static Schema parseAlone(String name) throws IOException {
    return new Schema.Parser().parse(Path.of("avro-schemas", name + ".avsc").toFile());
  }

  @ParameterizedTest
  @MethodSource("names")
  void everyRecordAndFieldIsDocumented(String name) throws IOException {
    for (JsonNode record :
        Json.parse(Files.readAllBytes(Path.of("avro-schemas", name + ".avsc")))
            .findParents("fields")) {
      assertDocumented(record);
    }
  }

  private static void assertDocumented(JsonNode record) {
    assertThat(record.path("doc").asText()).as("doc of %s", record.get("name")).isNotBlank();
    for (JsonNode field : record.get("fields")) {
      assertThat(field.path("doc").asText()).as("doc of %s", field.get("name")).isNotBlank();
      field.findParents("fields").forEach(SchemasTest::assertDocumented);
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void theSchemaIsTheLatestInItsHistory(String name) throws IOException {
    assertThat(Schemas.history(name))
        .as("copy a changed schema to history/%s.N.json, with the next N", name)
        .endsWith(parseAlone(name));
  }

  @ParameterizedTest
  @MethodSource("names")
  void theSchemaReadsAndIsReadByEveryEarlierVersion(String name) throws IOException {
    Schema current = parseAlone(name);
    for (Schema earlier : Schemas.history(name)) {
      assertThat(
              SchemaCompatibility.checkReaderWriterCompatibility(current, earlier)
                  .getResult()
                  .getIncompatibilities())
          .isEmpty();
      if (name.equals("StoredState")) {
        continue; // Only minmove reads it, and an earlier one refuses a later one's.
      }
      assertThat(
              SchemaCompatibility.checkReaderWriterCompatibility(earlier, current)
                  .getResult()
                  .getIncompatibilities())
          .isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyVersionIsFoundByItsFingerprint(Schemas kind) {
    assertThat(Schemas.history(kind.title()))
        .isNotEmpty()
        .allSatisfy(
            version ->
                assertThat(kind.version(SchemaNormalization.parsingFingerprint64(version)))
                    .isEqualTo(version));
  }

  @Test
  void embeddedCopiesEqualTheirOriginals() {
    assertThat(Schemas.JOURNAL_ENTRY.schema().getField("event").schema())
        .hasToString(Schemas.EVENT.schema().toString());
    assertThat(Schemas.NOTICE.schema().getField("proposal").schema().getTypes().get(1))
        .hasToString(Schemas.PLAN.schema().toString());
  }

  @Test
  void aJournalEntryOfAnOlderSchemaTakesTheDefaults() throws IOException {
    Schema older =
        new Schema.Parser()
            .parse(
                """
        {"type": "record", "name": "JournalEntry", "fields": [
          {"name": "arrival", "type": {"type": "long", "logicalType": "timestamp-millis"}},
          {"name": "event", "type": {"type": "record", "name": "Event", "fields": [
            {"name": "fleet", "type": "string"}, {"name": "type", "type": "string"}]}}]}
        """);
    JournalEntry entry =
        new JournalEntry(
            Samples.event(new Change.Tick()), Samples.TIME, JournalEntry.Origin.PRODUCER, false);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    AvroTrees.write(
        older,
        Json.tree(out -> EventJson.write(out, entry)),
        EncoderFactory.get().directBinaryEncoder(bytes, null));

    assertThat(
            new EventReader()
                .entry(older, DecoderFactory.get().binaryDecoder(bytes.toByteArray(), null)))
        .isEqualTo(entry);
  }

  @Test
  void aSmallDatumCannotGrowWithoutEnd() {
    Schema recursive =
        new Schema.Parser()
            .parse(
                "{\"type\":\"record\",\"name\":\"R\",\"fields\":[{\"name\":\"r\",\"type\":\"R\"}]}");
    Schema nulls = Schema.createArray(Schema.create(Schema.Type.NULL));
    byte[] huge = {(byte) 0xFE, (byte) 0xFF, (byte) 0xFF, 0x7F};

    assertThatThrownBy(
            () -> AvroTrees.read(recursive, DecoderFactory.get().binaryDecoder(huge, null)))
        .hasMessageContaining("levels of nesting");
    assertThatThrownBy(() -> AvroTrees.read(nulls, DecoderFactory.get().binaryDecoder(huge, null)))
        .hasMessageContaining("values in one record");
  }
}
