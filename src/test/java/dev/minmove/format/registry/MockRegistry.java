package dev.minmove.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.minmove.format.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** The part of Confluent's published REST API that minmove uses, on a free port of 127.0.0.1. */
public final class MockRegistry implements AutoCloseable {
  private final HttpServer server;
  private final List<ObjectNode> schemas = new CopyOnWriteArrayList<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private volatile String authorization;
  private volatile int failure;
  private volatile boolean hidesUnknownIds;

  public MockRegistry() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Adds a schema as version 1 of a subject, and returns the entry, whose id is in "id". */
  public synchronized ObjectNode add(String subject, String schema) {
    ObjectNode entry =
        object()
            .put("subject", subject)
            .put("version", 1)
            .put("id", schemas.size() + 1)
            .put("schema", schema);
    schemas.add(entry);
    return entry;
  }

  /** Refuses every request without this Authorization header. */
  public void require(String header) {
    authorization = header;
  }

  /** Answers every request with this status and a proxy's page; 0 ends the outage. */
  public void failWith(int status) {
    failure = status;
  }

  /** Answers 403 for an id that it does not know, as Redpanda's registry does under ACLs. */
  public void forbidUnknownIds() {
    hidesUnknownIds = true;
  }

  /** Returns the method and path of each request so far. */
  public List<String> requests() {
    return List.copyOf(requests);
  }

  private void handle(HttpExchange exchange) throws IOException {
    String request = exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
    requests.add(request);
    JsonNode answer = answer(request, exchange);
    int code = answer.path("error_code").asInt(200);
    byte[] body = failure != 0 ? "<html>Try later</html>".getBytes(UTF_8) : Json.bytesOf(answer);
    exchange.sendResponseHeaders(
        failure != 0 ? failure : code > 999 ? code / 100 : code, body.length);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(body);
    }
  }

  private JsonNode answer(String request, HttpExchange exchange) throws IOException {
    String given = exchange.getRequestHeaders().getFirst("Authorization");
    if (failure != 0 || (authorization != null && !authorization.equals(given))) {
      return error(401, "Unauthorized: " + given);
    }
    String[] path = request.split("/", -1);
    if (request.matches("GET /schemas/ids/\\d+")) {
      JsonNode found = find(entry -> entry.get("id").asText().equals(path[3]));
      return hidesUnknownIds && !found.has("id") ? error(403, "Forbidden") : found;
    }
    if (request.equals("GET /subjects")) {
      return Json.treeOf(schemas.stream().map(entry -> entry.get("subject").asText()).toList());
    }
    if (request.matches("GET /subjects/[^/]+/versions/1")) {
      return find(entry -> entry.get("subject").asText().equals(path[2]));
    }
    if (!request.matches("POST /subjects/[^/]+(/versions)?")) {
      return error(404, "HTTP 404 Not Found");
    }
    if (!"application/vnd.schemaregistry.v1+json"
        .equals(exchange.getRequestHeaders().getFirst("Content-Type"))) {
      return error(415, "Unsupported Media Type");
    }
    String schema = Json.parse(exchange.getRequestBody().readAllBytes()).get("schema").asText();
    JsonNode found =
        find(
            entry ->
                entry.get("subject").asText().equals(path[2])
                    && entry.get("schema").asText().equals(schema));
    return path.length == 3
        ? found
        : object().set("id", (found.has("id") ? found : add(path[2], schema)).get("id"));
  }

  private JsonNode find(Predicate<ObjectNode> wanted) {
    return schemas.stream().filter(wanted).findFirst().orElse(error(40403, "Schema not found"));
  }

  private static ObjectNode error(int code, String message) {
    return object().put("error_code", code).put("message", message);
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
