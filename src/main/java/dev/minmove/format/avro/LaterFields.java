package dev.minmove.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import java.util.Map;
import org.apache.avro.Schema;

/**
 * Carries what the schemas of plans and notices lack. Single-object encoding names a schema by its
 * fingerprint, so any change to these two would cut off every consumer that knows only the first.
 * They stay as they are, and a later field or symbol travels as a last line of JSON in the record's
 * sentence for people: {@code {"type":"JOB_RETURNED"}}. Its keys are paths within the record.
 */
final class LaterFields {
  private static final Map<String, JsonPointer> SENTENCES =
      Map.of(
          "dev.minmove.Plan",
          JsonPointer.compile("/cause/summary"),
          "dev.minmove.Notice",
          JsonPointer.compile("/message"));
  private static final String LINE_START = "\n{";

  private LaterFields() {}

  /** Returns a record with whatever its schema cannot hold added to its sentence. */
  static JsonNode fold(Schema schema, JsonNode record) {
    JsonPointer sentence = SENTENCES.get(schema.getFullName());
    if (sentence == null) {
      return record;
    }
    ObjectNode later = JsonNodeFactory.instance.objectNode();
    collectFields(schema, record, "", later);
    String text = record.at(sentence).asText();
    // An id in the sentence may look like such a line; a real one after it settles that.
    if (later.isEmpty() && !text.contains(LINE_START)) {
      return record;
    }
    JsonNode folded = record.deepCopy();
    set(folded, sentence, TextNode.valueOf(text + "\n" + new String(Json.bytesOf(later), UTF_8)));
    return folded;
  }

  private static void collectFields(Schema schema, JsonNode record, String path, ObjectNode later) {
    for (Map.Entry<String, JsonNode> entry : record.properties()) {
      Schema.Field field = schema.getField(entry.getKey());
      JsonNode value = entry.getValue();
      if (field == null && !saysNothing(value)) {
        later.set(path + entry.getKey(), value);
      } else if (field != null
          && (value.isContainerNode() || field.schema().getType() == Schema.Type.ENUM)) {
        collect(field.schema(), value, path + entry.getKey(), later);
      }
    }
  }

  /** Returns whether a reader takes an absent field for this value. */
  private static boolean saysNothing(JsonNode value) {
    return value.isContainerNode()
        ? value.isEmpty()
        : value.isNull() || (value.isBoolean() && !value.booleanValue());
  }

  private static void collect(Schema schema, JsonNode value, String path, ObjectNode later) {
    switch (schema.getType()) {
      case UNION ->
          collect(schema.getTypes().get(schema.getTypes().size() - 1), value, path, later);
      case ENUM -> {
        if (!schema.hasEnumSymbol(value.asText())) {
          later.set(path, value);
        }
      }
      case ARRAY -> {
        for (int i = 0; i < value.size(); i++) {
          collect(schema.getElementType(), value.get(i), path + "/" + i, later);
        }
      }
      case RECORD -> {
        // A plan within a notice has a sentence of its own.
        if (!SENTENCES.containsKey(schema.getFullName())) {
          collectFields(schema, value, path + "/", later);
        }
      }
      default -> {}
    }
  }

  /** Undoes {@link #fold}, in place. A last line that is no JSON is left as the text that it is. */
  static ObjectNode unfold(Schema schema, ObjectNode record) {
    JsonPointer sentence = SENTENCES.get(schema.getFullName());
    String text = sentence == null ? "" : record.at(sentence).asText();
    int start = text.lastIndexOf(LINE_START);
    if (sentence == null || start < 0) {
      return record;
    }
    JsonNode later;
    try {
      later = Json.parse(text.substring(start).getBytes(UTF_8));
    } catch (InputException e) {
      return record;
    }
    set(record, sentence, TextNode.valueOf(text.substring(0, start)));
    later.forEachEntry((path, value) -> set(record, JsonPointer.compile("/" + path), value));
    return record;
  }

  private static void set(JsonNode record, JsonPointer path, JsonNode value) {
    if (record.at(path.head()) instanceof ObjectNode owner) {
      owner.set(path.last().getMatchingProperty(), value);
    }
  }
}
