package dev.minmove.format.platform;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SyntaxErrors;
import dev.minmove.format.text.LimitedReader;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.InputLimits;
import java.io.IOException;
import java.io.Reader;
import java.util.function.BiConsumer;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * Streams the objects of an export in JSON or YAML, so that a file far larger than the heap can be
 * read. They may stand alone, in a list, or in a list under {@code items} or {@code data}, and a
 * file may hold several of those, one after another.
 */
public final class ExportItems {
  /** Characters in one object. The API servers allow a fraction of it. */
  private static final int MAX_ITEM = 16 << 20;

  private final JsonParser in;
  private final LimitedReader text;
  private final KeptFields kept;
  private final BiConsumer<String, JsonNode> each;
  private long count;

  private ExportItems(
      JsonParser in, LimitedReader text, KeptFields kept, BiConsumer<String, JsonNode> each) {
    this.in = in;
    this.text = text;
    this.kept = kept;
    this.each = each;
  }

  /** Gives {@code each} every object, after the {@code kind} of its list, or "" if not known. */
  public static void read(Source source, KeptFields kept, BiConsumer<String, JsonNode> each) {
    boolean json = ExportKind.isJson(source);
    LimitedReader text = new LimitedReader(source.text(), MAX_ITEM, "characters in one object");
    JsonParser in;
    try {
      in = json ? Json.parser(text) : YamlTokens.open(text);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    try {
      new ExportItems(in, text, kept, each).documents();
    } catch (InputException e) {
      throw e.at(source.name(), in.currentTokenLocation().getLineNr(), null);
    } catch (JsonProcessingException e) {
      if (e.getCause() instanceof MarkedYAMLException yaml) {
        throw new InputException("not valid YAML: " + yaml.getProblem(), e)
            .at(source.name(), yaml.getProblemMark().getLine() + 1L, null);
      }
      throw new InputException(
              json ? SyntaxErrors.describe(e) : "not valid YAML: " + e.getOriginalMessage(), e)
          .at(source.name(), in.currentLocation().getLineNr(), null);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private void documents() throws IOException {
    for (JsonToken token; (token = in.nextToken()) != null; text.renew()) {
      if (token == JsonToken.START_ARRAY) {
        list("");
      } else if (token == JsonToken.START_OBJECT) {
        document();
      }
    }
  }

  private void document() throws IOException {
    ObjectNode rest = JsonNodeFactory.instance.objectNode();
    boolean listed = false;
    for (String name; (name = in.nextFieldName()) != null; ) {
      if (in.nextToken() == JsonToken.START_ARRAY
          && (name.equals("items") || name.equals("data"))) {
        list(rest.path("kind").asText());
        listed = true;
      } else {
        kept.readField(in, name, rest);
      }
    }
    if (!rest.path("metadata").path("continue").asText().isEmpty()) {
      throw new InputException(
          "is only one page of a list; export it with kubectl get, which fetches all pages");
    }
    if (!listed) {
      item("", rest);
    }
  }

  private void list(String kind) throws IOException {
    while (in.nextToken() != JsonToken.END_ARRAY) {
      item(kind, kept.read(in));
      text.renew();
    }
  }

  private void item(String listKind, JsonNode item) {
    InputLimits.require(++count, InputLimits.MAX_ITEMS, "objects");
    each.accept(listKind, item);
  }

  /** YAML as tokens. The library would pass an alias off as its name, so that is refused. */
  private static final class YamlTokens extends JsonParserDelegate {
    private final YAMLParser yaml;

    private YamlTokens(YAMLParser yaml) {
      super(yaml);
      this.yaml = yaml;
    }

    static JsonParser open(Reader text) throws IOException {
      LoaderOptions options = new LoaderOptions();
      options.setCodePointLimit(Integer.MAX_VALUE);
      return new YamlTokens(
          YAMLFactory.builder().loaderOptions(options).build().createParser(text));
    }

    @Override
    public JsonToken nextToken() throws IOException {
      JsonToken token = yaml.nextToken();
      if (yaml.isCurrentAlias()) {
        throw new InputException(
            "has the alias "
                + Text.quote("*" + yaml.getText())
                + ", which no platform writes; use the export as it came");
      }
      return token;
    }
  }
}
