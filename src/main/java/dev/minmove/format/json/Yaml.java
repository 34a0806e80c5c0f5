package dev.minmove.format.json;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.text.LimitedReader;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.InputLimits;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Rewrites YAML as JSON with every value on its own line number, so that one reader serves both.
 * Aliases and merges are expanded. Scalars become strings, which spares them YAML's guesses: the
 * label 8.10 stays 8.10, and the id {@code no} stays "no".
 */
public final class Yaml {
  /** Characters in the text, and again in what its aliases expand to. */
  private static final int MAX_LENGTH = 64 << 20;

  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
  private static final String MERGE_KEY = "\"<<\"";

  /** A value as JSON, with what a merge would take from it if it is a mapping or a list of them. */
  private record YamlValue(String json, Map<String, String> members) {}

  private final LimitedReader text;
  private final ParserImpl parser;
  private final Map<String, YamlValue> anchors = new HashMap<>();
  private int line;
  private long expanded;

  private Yaml(Reader yaml) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_LENGTH);
    text = new LimitedReader(yaml, InputLimits.MAX_TEXT, "characters in one value");
    parser = new ParserImpl(new StreamReader(text), options);
  }

  /** Opens a text of YAML. */
  public static JsonInput open(Source source) {
    Yaml yaml = new Yaml(source.text());
    try {
      return JsonInput.of(
          new StringReader(yaml.documents()), source.name(), source.amountWarnings());
    } catch (InputException e) {
      throw e.at(source.name(), yaml.line + 1L, null);
    } catch (MarkedYAMLException e) {
      throw new InputException("not valid YAML: " + e.getProblem(), e)
          .at(source.name(), e.getProblemMark().getLine() + 1L, null);
    } catch (YAMLException e) {
      throw e.getCause() instanceof IOException failure
          ? source.unreadable(failure)
          : new InputException("not valid YAML: " + e.getMessage(), e)
              .at(source.name(), yaml.line + 1L, null);
    }
  }

  private String documents() {
    StringBuilder json = new StringBuilder();
    while (!parser.checkEvent(Event.ID.StreamEnd)) {
      if (parser.peekEvent() instanceof NodeEvent) {
        String document = node(0).json;
        json.append(document.strip().equals("null") ? document.replace("null", "") : document);
      } else {
        parser.getEvent();
      }
    }
    return json.toString();
  }

  private YamlValue node(int depth) {
    InputLimits.require(depth, InputLimits.MAX_NESTING, "levels of nesting");
    text.renew();
    NodeEvent event = (NodeEvent) parser.getEvent();
    String breaks = "\n".repeat(Math.max(0, event.getStartMark().getLine() - line));
    line += breaks.length();
    YamlValue node;
    if (event instanceof AliasEvent) {
      node = alias(event.getAnchor());
    } else {
      if (event instanceof ScalarEvent scalar) {
        node = scalar(scalar);
      } else {
        node = event.is(Event.ID.MappingStart) ? mapping(depth + 1) : sequence(depth + 1);
      }
      if (event.getAnchor() != null) {
        anchors.put(event.getAnchor(), node);
      }
    }
    return new YamlValue(breaks + node.json, node.members);
  }

  private YamlValue alias(String name) {
    YamlValue node = anchors.get(name);
    if (node == null) {
      throw new InputException(
          "no anchor " + Text.quote("&" + name) + " is complete before its alias");
    }
    expanded += node.json.length();
    InputLimits.require(expanded, MAX_LENGTH, "characters from aliases");
    return new YamlValue(oneLine(node.json), node.members);
  }

  private static YamlValue scalar(ScalarEvent scalar) {
    boolean absent = scalar.isPlain() && NULLS.contains(scalar.getValue());
    return new YamlValue(
        absent
            ? "null"
            : '"'
                + new String(JsonStringEncoder.getInstance().quoteAsString(scalar.getValue()))
                + '"',
        Map.of());
  }

  private YamlValue sequence(int depth) {
    StringJoiner json = new StringJoiner(",", "[", "]");
    Map<String, String> members = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      YamlValue item = node(depth);
      json.add(item.json);
      item.members.forEach(members::putIfAbsent);
    }
    parser.getEvent();
    return new YamlValue(json.toString(), members);
  }

  private YamlValue mapping(int depth) {
    StringJoiner json = new StringJoiner(",", "{", "}");
    Map<String, String> members = new LinkedHashMap<>();
    Map<String, String> merged = new LinkedHashMap<>();
    String breaks = "";
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      String key = node(depth).json;
      if (!key.endsWith("\"")) {
        throw new InputException("a key must be a name");
      }
      YamlValue value = node(depth);
      if (!key.strip().equals(MERGE_KEY)) {
        json.add(breaks + key + ":" + value.json);
        members.put(key.strip(), value.json);
        breaks = "";
      } else if (value.members.isEmpty()) {
        throw new InputException("<< needs a mapping to merge");
      } else {
        value.members.forEach(merged::putIfAbsent);
        breaks += (key + value.json).replaceAll("[^\n]+", "");
      }
    }
    parser.getEvent();
    merged.keySet().removeAll(members.keySet());
    merged.forEach((key, value) -> json.add(key + ":" + oneLine(value)));
    members.putAll(merged);
    return new YamlValue(json + breaks, members);
  }

  private static String oneLine(String json) {
    return json.replace("\n", "");
  }
}
