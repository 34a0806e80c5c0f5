package dev.minmove.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.json.Json;
import dev.minmove.format.value.InputLimits;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Looks schemas up by id and registers them by subject, asking the registry once for each. Safe for
 * many threads. Only the registry's own word that it has no such schema, or none that this client
 * may see, is held against a record; every other failure is a {@link RegistryUnavailableException}.
 */
public final class SchemaRegistry {
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final int FORBIDDEN = 403;
  private static final int MAX_CACHED = 1_000;
  private static final int MAX_REFERENCES = 100;

  /** How long an id stays known as unusable. It may be given to a new schema at any time. */
  private static final long REFUSAL_NANOS = Duration.ofSeconds(10).toNanos();

  /** The schema of an id, or else why it has none. */
  private record Lookup(@Nullable Schema schema, String refusal, long madeAtNanos) {
    boolean holds() {
      return schema != null || System.nanoTime() - madeAtNanos < REFUSAL_NANOS;
    }
  }

  private final RegistryHttp http;
  private final Map<Integer, Lookup> lookups = new ConcurrentHashMap<>();
  private final Map<Map.Entry<String, Schema>, Integer> ids = new ConcurrentHashMap<>();
  private volatile @Nullable Integer readableId;

  /**
   * Creates a client, which makes no request yet.
   *
   * @param url may hold a user and password
   * @param userAndPassword {@code user:password}, for basic authentication
   * @param token for bearer authentication
   */
  public SchemaRegistry(String url, @Nullable String userAndPassword, @Nullable String token) {
    http = new RegistryHttp(url, userAndPassword, token);
  }

  /** Returns the schema id of a record's value, or nothing if it is not in Confluent's framing. */
  public static OptionalInt idOf(byte @Nullable [] value) {
    return value != null && value.length > Integer.BYTES && value[0] == 0
        ? OptionalInt.of(ByteBuffer.wrap(value).getInt(1))
        : OptionalInt.empty();
  }

  /** Returns whether a record's value can be decoded, or rejected, without a request. */
  public boolean isReadyFor(byte @Nullable [] value) {
    OptionalInt id = idOf(value);
    return id.isEmpty() || cached(id.getAsInt()) != null;
  }

  /** Makes the request that a record's value needs, so that another thread need not wait for it. */
  public void prepareFor(byte @Nullable [] value) {
    idOf(value).ifPresent(this::lookUp);
  }

  /** Returns the Avro schema with this id, or throws an {@link InputException} if there is none. */
  public Schema schema(int id) {
    Lookup lookup = lookUp(id);
    if (lookup.schema == null) {
      throw new InputException(lookup.refusal);
    }
    return lookup.schema;
  }

  private @Nullable Lookup cached(int id) {
    Lookup lookup = lookups.get(id);
    return lookup != null && lookup.holds() ? lookup : null;
  }

  private Lookup lookUp(int id) {
    Lookup lookup = cached(id);
    if (lookup != null) {
      return lookup;
    }
    try {
      lookup = new Lookup(fetch(id), "", 0);
      readableId = id;
    } catch (InputException e) {
      lookup = new Lookup(null, String.valueOf(e.getMessage()), System.nanoTime());
    }
    if (lookups.size() >= MAX_CACHED) {
      lookups.clear();
    }
    lookups.put(id, lookup);
    return lookup;
  }

  /**
   * Returns the id of a schema under a subject. It is registered only if it is not there, so that a
   * client that may not write can use schemas that were registered for it.
   */
  public int id(String subject, Schema schema) {
    return ids.computeIfAbsent(
        Map.entry(subject, schema),
        key -> {
          byte[] body =
              Json.bytesOf(JsonNodeFactory.instance.objectNode().put("schema", schema.toString()));
          RegistryHttp.RegistryReply answer = http.send(subjectPath(subject), body);
          if (answer.status() == 404) {
            answer = http.send(subjectPath(subject) + "/versions", body);
          }
          return http.require(answer, "id", JsonNode::isInt).intValue();
        });
  }

  private Schema fetch(int id) {
    RegistryHttp.RegistryReply answer = id < 0 ? null : http.send("/schemas/ids/" + id, null);
    if (answer == null || (answer.status() == 404 && answer.errorCode() == SCHEMA_NOT_FOUND)) {
      throw new InputException("the schema registry has no schema with id " + id);
    }
    try {
      return parse(answer, new Schema.Parser(), new HashSet<>());
    } catch (InputException | RegistryUnavailableException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new InputException(
          "schema " + id + " of the registry is not valid Avro: " + e.getMessage(), e);
    }
  }

  /** Parses a schema after those that it refers to. */
  private Schema parse(
      RegistryHttp.RegistryReply answer, Schema.Parser parser, Set<String> fetched) {
    if (answer.status() == FORBIDDEN && credentialsWork()) {
      throw new InputException(
          "the schema registry refuses the record's schema (HTTP 403): its id is unknown, or minmove's account may not read it");
    }
    String text = http.require(answer, "schema", JsonNode::isTextual).textValue();
    String type = answer.body().path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new InputException(
          "the record's schema is " + Text.quote(type) + "; only Avro is read");
    }
    for (JsonNode reference : answer.body().path("references")) {
      String path =
          subjectPath(reference.path("subject").asText())
              + "/versions/"
              + reference.path("version").asInt();
      if (fetched.add(path)) {
        InputLimits.require(fetched.size(), MAX_REFERENCES, "schema references");
        parse(http.send(path + "?deleted=true", null), parser, fetched);
      }
    }
    return parser.parse(text);
  }

  /**
   * A registry with ACLs may answer 403 for an id that does not exist. That is the record's fault
   * if a schema that was readable still is; before there is one, if the subjects can be listed.
   */
  private boolean credentialsWork() {
    Integer id = readableId;
    RegistryHttp.RegistryReply answer = id == null ? null : http.send("/schemas/ids/" + id, null);
    if (answer == null || answer.status() == 404) {
      answer = http.send("/subjects", null);
    }
    return answer.status() == 200 && answer.body().isContainerNode();
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }

  /** Returns the registry's address, without credentials. */
  @Override
  public String toString() {
    return http.address();
  }
}
