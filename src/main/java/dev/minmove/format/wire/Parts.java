package dev.minmove.format.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Splits a plan or notice into parts that each fit a record, and joins them again. Every part has
 * all the fields, but only a slice of each list that can grow with the fleet.
 */
final class Parts {
  private static final List<String> LISTS =
      List.of(
          "/moves",
          "/unresolved",
          "/relaxed",
          "/servers",
          "/jobs",
          "/proposal/moves",
          "/proposal/unresolved",
          "/proposal/relaxed",
          "/scaleIn/servers");

  /** What has arrived so far, by fleet. */
  private final Map<String, ObjectNode> pending = new HashMap<>();

  /** Takes the tree apart. Sizes are those of the JSON, which the Avro does not exceed. */
  static List<ObjectNode> split(ObjectNode whole) {
    Map<String, List<JsonNode>> lists = new LinkedHashMap<>();
    for (String path : LISTS) {
      if (whole.at(path) instanceof ArrayNode list) {
        lists.put(path, list.valueStream().toList());
        list.removeAll();
      }
    }
    int room = Frames.MAX_VALUE - Json.bytesOf(whole).length;
    List<ObjectNode> parts = new ArrayList<>(List.of(whole.deepCopy()));
    int used = 0;
    for (Map.Entry<String, List<JsonNode>> list : lists.entrySet()) {
      for (JsonNode item : list.getValue()) {
        int size = Json.bytesOf(item).length + 1;
        if (used > 0 && used + size > room) {
          parts.add(whole.deepCopy());
          used = 0;
        }
        ((ArrayNode) parts.get(parts.size() - 1).at(list.getKey())).add(item);
        used += size;
      }
    }
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).put("part", i + 1).put("parts", parts.size());
    }
    return parts;
  }

  /**
   * Returns the whole once its last part has come. Parts whose predecessors were not seen are
   * passed over, as a reader may start in the middle of a plan.
   */
  Optional<JsonNode> join(JsonNode tree) {
    if (!(tree instanceof ObjectNode part)) {
      throw new InputException("the record is not an object");
    }
    String fleet = part.path("fleet").asText();
    int number = part.path("part").asInt(1);
    ObjectNode whole = pending.remove(fleet);
    if (number == 1) {
      whole = part;
    } else if (whole != null && follows(part, whole)) {
      for (String path : LISTS) {
        if (whole.at(path) instanceof ArrayNode list) {
          part.at(path).forEach(list::add);
        }
      }
      whole.put("part", number);
    } else {
      return Optional.empty();
    }
    if (number >= whole.path("parts").asInt(1)) {
      return Optional.of(whole);
    }
    pending.put(fleet, whole);
    return Optional.empty();
  }

  private static boolean follows(ObjectNode part, ObjectNode whole) {
    return part.path("part").asInt() == whole.path("part").asInt() + 1
        && Stream.of("id", "type", "journalOffset", "parts")
            .allMatch(field -> part.path(field).asText().equals(whole.path(field).asText()));
  }
}
