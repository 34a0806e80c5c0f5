package dev.minmove.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.minmove.format.InputException;
import dev.minmove.format.value.InputLimits;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;

/** Turns what a writer produces into text, bytes or a tree, and text into a tree. */
public final class Json {
  static final StreamReadConstraints CONSTRAINTS =
      StreamReadConstraints.builder()
          .maxNestingDepth(InputLimits.MAX_NESTING)
          .maxStringLength(InputLimits.MAX_TEXT)
          .build();

  // Job ids are field names in a scrape, and too many to intern. NaN is let through the parser so
  // that it is refused by the name of its field.
  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(CONSTRAINTS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  /** Writes one JSON value. */
  @FunctionalInterface
  public interface Content {
    void writeTo(JsonGenerator out) throws IOException;
  }

  /** Loaded on first use, which spares {@code solve} its start-up time. */
  private static final class Trees {
    static final ObjectMapper MAPPER =
        new ObjectMapper(FACTORY.copy())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

  private Json() {}

  /** Returns the content on one line. */
  public static String text(Content content) {
    StringWriter text = new StringWriter();
    print(text, content);
    return text.toString();
  }

  /** Writes the content on one line as it is produced, and leaves the writer open. */
  public static void print(Writer text, Content content) {
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      content.writeTo(out.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the content on one line, in UTF-8. */
  public static byte[] bytes(Content content) {
    return text(content).getBytes(UTF_8);
  }

  /** Returns a tree on one line, in UTF-8. */
  public static byte[] bytesOf(JsonNode tree) {
    try {
      return Trees.MAPPER.writeValueAsBytes(tree);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the content as a tree. */
  public static JsonNode tree(Content content) {
    try (TokenBuffer tokens = new TokenBuffer(Trees.MAPPER, false)) {
      content.writeTo(tokens);
      return Trees.MAPPER.readTree(tokens.asParser());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a number, string, flag, list or map as a tree. */
  public static JsonNode treeOf(Object plain) {
    return Trees.MAPPER.valueToTree(plain);
  }

  /** Returns the tokens of a text, within the limits on input. */
  public static JsonParser parser(Reader text) throws IOException {
    return FACTORY.createParser(text);
  }

  /** Parses one JSON value, keeping its decimals exact. */
  public static JsonNode parse(byte[] json) {
    try {
      return Trees.MAPPER.readTree(json);
    } catch (IOException e) {
      throw new InputException(SyntaxErrors.describe(e), e).at(null, 0, null);
    }
  }
}
