package dev.minmove.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.yaml.snakeyaml.Yaml;

/** The OpenAPI file. Its check is stricter than a validator's: a field left undescribed fails. */
final class Description {
  static final JsonNode ROOT =
      new ObjectMapper()
          .valueToTree(new Yaml().load(Description.class.getResourceAsStream("/openapi.yaml")));

  private Description() {}

  /** Returns the operations by method and path, as in {@code GET /api/v1/fleets/{id}}. */
  static Map<String, JsonNode> operations() {
    Map<String, JsonNode> operations = new TreeMap<>();
    ROOT.get("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, operation) ->
                        operations.put(method.toUpperCase(Locale.ROOT) + " " + path, operation)));
    return operations;
  }

  static JsonNode resolve(JsonNode node) {
    JsonNode target = node.has("$ref") ? ROOT.at(node.get("$ref").asText().substring(1)) : node;
    assertThat(target.isMissingNode()).as("%s is dangling", node).isFalse();
    return target;
  }

  static void check(String method, String path, Api.Reply reply) {
    if (reply.status() >= 400 && !path.startsWith("/health")) {
      check(reply.json(), ROOT.at("/components/schemas/Error"), path);
      return;
    }
    operations()
        .forEach(
            (route, operation) -> {
              if ((method + " " + path).matches(route.replaceAll("\\{\\w+}", "[^/]+"))) {
                JsonNode content =
                    resolve(operation.at("/responses/" + reply.status())).get("content");
                if (content.has("application/json")) {
                  check(reply.json(), content.at("/application~1json/schema"), route);
                }
              }
            });
  }

  static void check(JsonNode value, JsonNode reference, String where) {
    List<JsonNode> parts = new ArrayList<>(List.of(resolve(reference)));
    parts.get(0).path("allOf").forEach(part -> parts.add(resolve(part)));
    for (JsonNode schema : parts) {
      if (schema.has("type")) {
        assertThat(schema.get("type").toString()).as(where).containsAnyOf(typesOf(value));
      }
      if (schema.has("enum")) {
        assertThat(schema.get("enum")).as(where).contains(value);
      }
      for (JsonNode name : schema.path("required")) {
        assertThat(value.has(name.asText())).as("%s has %s", where, name).isTrue();
      }
    }
    if (value.isArray()) {
      value.forEach(item -> check(item, parts.get(0).path("items"), where + "[]"));
    }
    value.forEachEntry(
        (name, field) ->
            check(
                field,
                parts.stream()
                    .map(
                        part ->
                            part.has("properties")
                                ? part.at("/properties/" + name)
                                : part.path("additionalProperties"))
                    .filter(schema -> !schema.isMissingNode())
                    .findFirst()
                    .orElseThrow(() -> new AssertionError(where + "." + name + " is undescribed")),
                where + "." + name));
  }

  private static String[] typesOf(JsonNode value) {
    String type = value.getNodeType().name().toLowerCase(Locale.ROOT);
    return value.isIntegralNumber() ? new String[] {type, "integer"} : new String[] {type};
  }
}
