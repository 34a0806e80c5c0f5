package dev.minmove.format;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.json.FieldReader;
import dev.minmove.format.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.yaml.snakeyaml.Yaml;

/**
 * Holds the Avro schemas, the OpenAPI document and the manual to the declarations of the fields.
 */
class DeclaredFieldsTest {
  private static final String AMOUNTS = "map<long|double|string>";

  private static List<String> names(List<Field<?>> fields) {
    return fields.stream().map(Field::name).toList();
  }

  /** Returns the Avro fields that declarations call for, each as "name: type". */
  private static List<String> avroFields(List<Field<?>> fields) {
    List<String> expected = new ArrayList<>();
    for (Field<?> field : fields) {
      expected.add(field.name() + ": " + avroType(field));
      if (field.type() == ValueType.THRESHOLDS) {
        expected.add(field.name() + FieldReader.BY_RESOURCE + ": map<double>");
      }
    }
    return expected;
  }

  private static String avroType(Field<?> field) {
    return switch (field.type()) {
      case ID, TEXT, DURATION, TIME_OF_DAY, ZONE -> "string";
      case FLAG -> "boolean";
      case WHOLE -> "int";
      case LIMIT -> field.least() == 0 ? "int" : "int|string";
      case FRACTION, THRESHOLDS -> "double";
      case TIME -> "timestamp-millis";
      case CHOICE -> new TreeSet<>(field.words().keySet()).toString();
      case LOAD, CAPACITY, FACTORS -> AMOUNTS;
      case NAMES, DAYS -> "array<string>";
      case LABELS -> "map<string>";
      case LABEL_CHOICES -> "map<array<string>>";
      case LABEL_COUNTS -> "map<int>";
      case SCRAPE -> "map<" + AMOUNTS + ">";
      case RECORDS -> "array<" + avroFields(field.items().fields()) + ">";
    };
  }

  private static List<String> fieldsOf(Schema record) {
    return record.getFields().stream()
        .map(field -> field.name() + ": " + describe(field.schema()))
        .toList();
  }

  private static String describe(Schema type) {
    return switch (type.getType()) {
      case UNION ->
          type.getTypes().stream()
              .filter(each -> !each.isNullable())
              .map(DeclaredFieldsTest::describe)
              .collect(Collectors.joining("|"));
      case MAP -> "map<" + describe(type.getValueType()) + ">";
      case ARRAY -> "array<" + describe(type.getElementType()) + ">";
      case RECORD -> fieldsOf(type).toString();
      case ENUM ->
          type.getEnumSymbols().stream()
              .filter(symbol -> !symbol.equals(type.getEnumDefault()))
              .sorted()
              .toList()
              .toString();
      default -> requireNonNullElse(type.getProp("logicalType"), type.getName());
    };
  }

  @Test
  void theEventSchemaHasEachFieldWithItsType() {
    assertThat(fieldsOf(Schemas.EVENT.schema()))
        .containsExactlyInAnyOrderElementsOf(avroFields(EventFields.ALL));
  }

  @Test
  void theJournalHasAVersionForEachVersionOfAnEvent() {
    assertThat(Schemas.JOURNAL_ENTRY.versions())
        .extracting(entry -> entry.getField("event").schema())
        .containsExactlyElementsOf(Schemas.EVENT.versions());
  }

  @Test
  void theSamplesUseEveryField() {
    Set<Field<?>> used = new HashSet<>();
    for (Event event : Samples.events()) {
      FieldValues flat = EventFields.flatten(event);
      IntStream.range(0, flat.size()).mapToObj(flat::field).forEach(used::add);
    }
    assertThat(used).containsExactlyInAnyOrderElementsOf(EventFields.ALL);
  }

  @Test
  void theOpenApiDocumentHasEachFieldWithItsType() throws IOException {
    Object document = new Yaml().load(Files.readString(Path.of("src/main/resources/openapi.yaml")));
    JsonNode api = Json.treeOf(document);
    JsonNode schemas = api.at("/components/schemas");
    JsonNode snapshot = schemas.at("/Snapshot/properties");

    assertDescribes(api, schemas.get("Event"), EventFields.ALL);
    assertDescribes(api, schemas.get("Policy"), Policy.FIELDS);
    assertDescribes(api, snapshot.at("/servers/items"), InventoryFields.SERVER_FORM.fields());
    assertDescribes(api, snapshot.at("/jobs/items"), InventoryFields.OF_LISTED_JOBS);
    assertDescribes(api, snapshot.at("/groups/items"), InventoryFields.GROUP_FORM.fields());
  }

  private static JsonNode resolve(JsonNode api, JsonNode schema) {
    return schema.has("$ref") ? api.at(schema.get("$ref").asText().substring(1)) : schema;
  }

  private static void assertDescribes(JsonNode api, JsonNode schema, List<Field<?>> fields) {
    Map<String, JsonNode> properties = new HashMap<>();
    schema
        .path("allOf")
        .forEach(part -> resolve(api, part).get("properties").forEachEntry(properties::put));
    resolve(api, schema).get("properties").forEachEntry(properties::put);
    assertThat(properties.keySet()).containsExactlyInAnyOrderElementsOf(names(fields));
    for (Field<?> field : fields) {
      JsonNode property = resolve(api, properties.get(field.name()));
      assertThat(property.get("type").toString()).as(field.name()).contains(jsonType(field));
      assertThat(property.path("enum").valueStream().map(JsonNode::asText))
          .as(field.name())
          .containsExactlyInAnyOrderElementsOf(field.words().keySet());
      if (field.type() == ValueType.RECORDS) {
        assertDescribes(api, property.get("items"), field.items().fields());
      }
    }
  }

  private static String jsonType(Field<?> field) {
    return switch (field.type()) {
      case ID, TEXT, DURATION, TIME, TIME_OF_DAY, ZONE, CHOICE -> "string";
      case FLAG -> "boolean";
      case WHOLE, LIMIT -> "integer";
      case FRACTION -> "number";
      case NAMES, DAYS, RECORDS -> "array";
      case THRESHOLDS, LOAD, CAPACITY, FACTORS, LABELS, LABEL_CHOICES, LABEL_COUNTS, SCRAPE ->
          "object";
    };
  }

  /** Returns the rows of a page's tables whose first cell names something. */
  private static List<String> rowsOn(String name, String... pages) throws IOException {
    List<String> rows = new ArrayList<>();
    for (String page : pages) {
      Files.readAllLines(Path.of("docs", page)).stream()
          .filter(
              line -> line.startsWith("| ") && line.split("\\|", -1)[1].contains("`" + name + "`"))
          .forEach(rows::add);
    }
    return rows;
  }

  @Test
  void theManualHasARowForEachField() throws IOException {
    for (Form<?> form :
        List.of(
            InventoryFields.SERVER_FORM, InventoryFields.JOB_FORM, InventoryFields.GROUP_FORM)) {
      for (Field<?> field : form.fields()) {
        assertThat(rowsOn(field.name(), "input.md"))
            .as("a row for %s: %s", field, field.description())
            .isNotEmpty();
      }
    }
    for (Field<?> field : EventFields.COMMON) {
      assertThat(rowsOn(field.name(), "events.md"))
          .as("a row for %s: %s", field, field.description())
          .isNotEmpty();
    }
    for (Field<?> field : Policy.FIELDS) {
      assertThat(rowsOn(field.name(), "lifecycle.md", "events.md"))
          .as("a row for %s: %s", field, field.description())
          .isNotEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "POLICY_SET")
  void theManualListsTheFieldsOfEachEvent(EventType type) throws IOException {
    String row = rowsOn(type.wireName(), "events.md").get(0);
    String[] cells = row.split("\\|", -1);
    List<String> listed =
        Pattern.compile("`(\\w+)`")
            .matcher(cells[2] + cells[3])
            .results()
            .map(match -> match.group(1))
            .toList();

    assertThat(listed).containsExactlyElementsOf(names(EventFields.of(type)));
  }
}
