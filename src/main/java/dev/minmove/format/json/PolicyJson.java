package dev.minmove.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.value.Vocabulary;
import java.io.IOException;
import java.util.Map;

/** The fields of a policy as JSON. They lie flat in a {@code PolicySet} event. */
public final class PolicyJson {
  private static final Vocabulary<Field<?>> NAMES =
      FieldReader.names("policy field", Policy.FIELDS);

  private PolicyJson() {}

  /** Reads settings from field to text. A list or map is given as JSON. */
  public static PolicyPatch parse(Map<String, String> settings) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    settings.forEach(
        (name, value) -> {
          Field<?> field = NAMES.parse(name);
          boolean json =
              field.type() == ValueType.RECORDS
                  || (field.type() == ValueType.THRESHOLDS && value.stripLeading().startsWith("{"));
          tree.set(field.name(), json ? Json.parse(value.getBytes(UTF_8)) : tree.textNode(value));
        });
    return read(tree);
  }

  /** Reads an object of policy fields. */
  public static PolicyPatch read(JsonNode tree) {
    return JsonInput.read(
        tree,
        new ResourcesDraft(),
        in -> {
          in.expect(JsonToken.START_OBJECT, "an object of policy fields");
          return PolicyPatch.of(FieldReader.fields(in, NAMES));
        });
  }

  /** Writes an object of the fields that are set. */
  public static void write(JsonGenerator out, PolicyPatch policy) throws IOException {
    FieldValues values = new FieldValues();
    policy.values().forEach(values::put);
    FieldWriter.object(out, values);
  }
}
