package dev.minmove.format.platform;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * The parts of a JSON value that a mapping looks at. Most of a pod is of no concern to placement,
 * and is passed over without being built. Every scalar is kept as the text that it was written as.
 */
public final class KeptFields {
  /** Keeps everything. */
  public static final KeptFields ALL = new KeptFields();

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final Map<String, KeptFields> children = new HashMap<>();

  private KeptFields() {}

  /**
   * Keeps all that is below these paths, such as {@code spec.containers.ports}. Lists add no step.
   */
  public static KeptFields of(String... paths) {
    KeptFields root = new KeptFields();
    for (String path : paths) {
      KeptFields at = root;
      for (String step : path.split("\\.", -1)) {
        at = at.children.computeIfAbsent(step, name -> new KeptFields());
      }
    }
    return root;
  }

  /** Reads the value at the cursor, and leaves the cursor on its last token. */
  JsonNode read(JsonParser in) throws IOException {
    if (in.hasToken(JsonToken.START_OBJECT)) {
      ObjectNode object = NODES.objectNode();
      for (String name; (name = in.nextFieldName()) != null; ) {
        in.nextToken();
        readField(in, name, object);
      }
      return object;
    }
    if (in.hasToken(JsonToken.START_ARRAY)) {
      ArrayNode list = NODES.arrayNode();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        list.add(read(in));
      }
      return list;
    }
    return NODES.textNode(in.hasToken(JsonToken.VALUE_NULL) ? "" : in.getText());
  }

  /** Adds the value at the cursor to an object, if it is kept and not null. */
  void readField(JsonParser in, String name, ObjectNode object) throws IOException {
    KeptFields child = children.isEmpty() ? ALL : children.get(name);
    if (child == null || in.hasToken(JsonToken.VALUE_NULL)) {
      in.skipChildren();
    } else {
      object.set(name, child.read(in));
    }
  }
}
