package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Times;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over JSON tokens that reads values in every accepted spelling and places each fault. The
 * value methods expect the cursor on a value's first token and leave it on its last.
 *
 * <p>Avro's JSON encoding wraps the value of a union, as in {@code {"string": "web-1"}}. Every
 * method takes such a wrapper off.
 */
public final class JsonInput {
  private static final Set<String> WRAPPERS =
      Set.of("string", "boolean", "int", "long", "float", "double", "array");

  /** Reads a value at the cursor. */
  @FunctionalInterface
  interface Reading<T> {
    T read() throws IOException;
  }

  /** Reads a value at a cursor. */
  @FunctionalInterface
  interface ReadingFrom<T> {
    T read(JsonInput in) throws IOException;
  }

  private final JsonParser parser;
  private final @Nullable String source;

  private final ResourcesDraft resources;
  private boolean skipsUnknownFields;

  JsonInput(JsonParser parser, @Nullable String source, ResourcesDraft resources) {
    this.parser = parser;
    this.source = source;

    this.resources = resources;
  }

  /** Opens a text of JSON. */
  public static JsonInput of(Reader text, String source, AmountWarnings warnings) {
    try {
      return new JsonInput(Json.FACTORY.createParser(text), source, new ResourcesDraft(warnings));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a tree that a program wrote, perhaps a later version: unknown fields are skipped. */
  static <T> T read(JsonNode tree, ResourcesDraft resources, ReadingFrom<T> reading) {
    JsonInput in = new JsonInput(tree.traverse(), null, resources);
    in.skipsUnknownFields = true;
    return in.guard(
        () -> {
          in.next();
          return reading.read(in);
        });
  }

  /** Runs a reading, and turns whatever goes wrong in it into a fault with a place. */
  <T> T guard(Reading<T> reading) {
    try {
      return reading.read();
    } catch (InputException e) {
      throw e.at(source, line(), path());
    } catch (IOException e) {

      JsonLocation place =
          e instanceof JsonProcessingException syntax ? syntax.getLocation() : null;
      throw new InputException(SyntaxErrors.describe(e), e)
          .at(source, place == null || source == null ? line() : place.getLineNr(), null);
    }
  }

  InputException fault(long line, String field, String problem) {
    return new InputException(problem).at(source, line, field);
  }

  @Nullable String source() {
    return source;
  }

  long line() {
    return source == null ? 0 : parser.currentTokenLocation().getLineNr();
  }

  /** Returns the path to the cursor, without the index of an event in a log. */
  private @Nullable String path() {
    String path = "";
    for (JsonStreamContext at = parser.getParsingContext(); at != null; at = at.getParent()) {
      if (at.inObject() && at.getCurrentName() != null) {
        String name = at.getCurrentName();
        path = "." + (name.length() > 80 ? Text.quote(name) : name) + path;
      } else if (at.inArray() && at.hasCurrentIndex()) {
        path = "[" + at.getCurrentIndex() + "]" + path;
      }
    }
    return path.contains(".") ? path.substring(path.indexOf('.') + 1) : null;
  }

  @Nullable JsonToken next() throws IOException {
    return parser.nextToken();
  }

  boolean at(JsonToken token) {
    return parser.currentToken() == token;
  }

  void expect(JsonToken token, String what) throws IOException {
    if (!at(token)) {
      throw unexpected(what);
    }
  }

  InputException unexpected(String what) throws IOException {
    String found =
        parser.currentToken() == null
            ? "nothing"
            : at(JsonToken.START_OBJECT)
                ? "an object"
                : at(JsonToken.START_ARRAY) ? "a list" : Text.quote(parser.getText());
    return new InputException("expected " + what + " but found " + found);
  }

  /** Moves to the value of the next key of an object, and returns the key; null at the end. */
  @Nullable String nextKey() throws IOException {
    String key = parser.nextFieldName();
    if (key != null) {
      parser.nextToken();
    }
    return key;
  }

  /**
   * Like {@link #nextKey}, for an object with known fields. Passes over those that are null.
   *
   * @param seen the fields so far, to which this one is added
   */
  <T> @Nullable T nextField(Vocabulary<T> fields, List<T> seen) throws IOException {
    for (String key = nextKey(); key != null; key = nextKey()) {
      T field = fields.find(key);
      if (field == null && (skipsUnknownFields || key.startsWith("x-") || key.equals("$schema"))) {
        parser.skipChildren();
        continue;
      }
      field = field == null ? fields.parse(key) : field;
      if (at(JsonToken.VALUE_NULL) && key.endsWith(FieldReader.BY_RESOURCE)) {
        continue;
      }
      if (seen.contains(field) && !key.endsWith(FieldReader.BY_RESOURCE)) {
        throw new InputException("is given twice; keep one");
      }
      seen.add(field);
      if (!at(JsonToken.VALUE_NULL)) {
        return field;
      }
    }
    return null;
  }

  /** Reads a list of at most {@code limit} items. */
  <T> List<T> list(int limit, Reading<T> item) throws IOException {
    if (at(JsonToken.START_OBJECT)) {
      unwrap("a list");
      expect(JsonToken.START_ARRAY, "a list");
      return closeWrapper(list(limit, item));
    }
    expect(JsonToken.START_ARRAY, "a list");
    List<T> items = new ArrayList<>();
    while (next() != JsonToken.END_ARRAY) {
      InputLimits.require(items.size() + 1L, limit, "items");
      items.add(item.read());
    }
    return Collections.unmodifiableList(items);
  }

  /** Reads any single value as it was written, so that the label 8.10 stays 8.10. */
  String text() throws IOException {
    if (at(JsonToken.START_OBJECT)) {
      unwrap("a single value");
      return closeWrapper(text());
    }
    if (at(JsonToken.START_ARRAY) || at(JsonToken.VALUE_NULL)) {
      throw unexpected("a single value");
    }
    return Scalars.wellFormed(parser.getText());
  }

  Instant time() throws IOException {
    // Programs print a double as 1.7676054E9. In CSV that form is a spreadsheet's, and rounded.
    if (at(JsonToken.VALUE_NUMBER_FLOAT) && Double.isFinite(parser.getDoubleValue())) {
      return Times.parse(new BigDecimal(Amount.shortest(parser.getDoubleValue())).toPlainString());
    }
    if (!at(JsonToken.START_OBJECT)) {
      return Times.parse(text());
    }
    boolean millis = unwrap("a time").equals("long") && at(JsonToken.VALUE_NUMBER_INT);
    return closeWrapper(millis ? Times.ofMillis(parser.getLongValue()) : Times.parse(text()));
  }

  /** Reads a bare amount, or a map from resource to amount. */
  Resources resources(Amount kind) throws IOException {
    if (!at(JsonToken.START_OBJECT)) {
      resources.start();
      addAmount(Resources.DEFAULT_NAME, kind);
      return resources.build();
    }
    String first = nextKey();
    return wrapsMap(first)
        ? closeWrapper(resourcesFrom(nextKey(), kind))
        : resourcesFrom(first, kind);
  }

  /** Like {@link #resources}, where the schema has no union and "map" can only be a resource. */
  Resources unwrappedResources(Amount kind) throws IOException {
    return at(JsonToken.START_OBJECT) ? resourcesFrom(nextKey(), kind) : resources(kind);
  }

  /** Reads the rest of a map of resources, with the cursor on the value of {@code first}. */
  Resources resourcesFrom(@Nullable String first, Amount kind) throws IOException {
    resources.start();
    for (String name = first; name != null; name = nextKey()) {
      addAmount(name, kind);
    }
    return resources.build();
  }

  private void addAmount(String name, Amount kind) throws IOException {
    if (at(JsonToken.VALUE_NUMBER_INT) || at(JsonToken.VALUE_NUMBER_FLOAT)) {
      long plain =
          Amount.plain(parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength());
      if (plain >= 0) {
        resources.add(name, plain);
        return;
      }
    } else if (at(JsonToken.VALUE_NULL) && resources.warnings().skips("null", kind)) {
      return;
    } else if (at(JsonToken.VALUE_NULL) || at(JsonToken.START_ARRAY)) {
      throw unexpected("a number");
    }
    resources.addText(name, text(), kind);
  }

  /** Returns how many readings have been missing so far. */
  long gaps() {
    return resources.warnings().gaps();
  }

  /** Reads a map whose keys are names, sorted. */
  <V> Map<String, V> map(String what, Reading<V> value) throws IOException {
    expect(JsonToken.START_OBJECT, what);
    String first = nextKey();
    return wrapsMap(first) ? closeWrapper(mapFrom(nextKey(), value)) : mapFrom(first, value);
  }

  /** Reads the rest of such a map, with the cursor on the value of {@code first}. */
  <V> Map<String, V> mapFrom(@Nullable String first, Reading<V> value) throws IOException {
    Map<String, V> map = new TreeMap<>();
    for (String name = first; name != null; name = nextKey()) {
      Scalars.addLabel(map, name, value.read());
    }
    return Collections.unmodifiableMap(map);
  }

  /** Reads a list of single values, or one such value alone. */
  List<String> texts() throws IOException {
    return at(JsonToken.START_ARRAY) || at(JsonToken.START_OBJECT)
        ? list(InputLimits.MAX_ITEMS, this::text)
        : List.of(text());
  }

  /** Returns whether the key just read, with the value at the cursor, may be a map's wrapper. */
  boolean wrapsMap(@Nullable String key) {
    return at(JsonToken.START_OBJECT) && "map".equals(key);
  }

  private String unwrap(String what) throws IOException {
    String type = nextKey();
    if (type == null || !(WRAPPERS.contains(type) || type.startsWith("dev.minmove."))) {
      throw new InputException("expected " + what + " but found an object");
    }
    return type;
  }

  <T> T closeWrapper(T value) throws IOException {
    next();
    expect(JsonToken.END_OBJECT, "the end of a union's wrapper");
    return value;
  }
}
