package dev.minmove.connect.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.format.InputException;
import dev.minmove.format.value.Durations;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Vocabulary;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One mapping of the connection file, such as a feed. Call {@link #allow} first, and then read its
 * fields. Every fault is an {@link InputException} with the file, the line and the field.
 */
public final class Section {
  private static final Duration SHORTEST = Duration.ofMillis(10);
  private static final Duration LONGEST = Duration.ofDays(365);
  private static final int MAX_TREE_VALUES = 100_000;

  private final SettingsFile file;
  private final String path;
  private final Node node;
  private final Map<String, NodeTuple> entries = new LinkedHashMap<>();
  private final Set<String> known = new LinkedHashSet<>();
  private int treeValues;

  Section(SettingsFile file, String path, Node node) {
    this.file = file;
    this.path = path;
    this.node = node;
    if (!(node instanceof MappingNode mapping)) {
      throw fault("expected lines of 'name: value' but found " + describe(node));
    }
    for (NodeTuple entry : mapping.getValue()) {
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw placed(new InputException("a key must be a name"), entry.getKeyNode(), path);
      }
      if (entries.put(key.getValue(), entry) != null) {
        throw fault(key.getValue(), "is given twice; keep one");
      }
    }
  }

  public SettingsFile file() {
    return file;
  }

  /**
   * Refuses every field but these, those that have been read, and those that start with {@code x-}.
   * A secret called {@code token} has the two fields {@code tokenFile} and {@code tokenEnv}.
   */
  public void allow(String... fields) {
    known.addAll(List.of(fields));
    Vocabulary<String> vocabulary = Vocabulary.fields(known.toArray(String[]::new));
    Set<String> seen = new LinkedHashSet<>();
    for (String key : entries.keySet()) {
      if (known.contains(key + "Env")) {
        throw fault(
            key, "a secret does not belong in this file; use %1$sFile or %1$sEnv".formatted(key));
      }
      if (!key.startsWith("x-") && !seen.add(at(key, () -> vocabulary.parse(key)))) {
        throw fault(key, "is given twice; keep one");
      }
    }
  }

  /** Returns the keys as they were written, for a mapping whose keys are the user's own. */
  public List<String> keys() {
    return List.copyOf(entries.keySet());
  }

  public boolean has(String field) {
    return find(field) != null;
  }

  /** Like {@link #has}, but also true of a field with nothing under it, which is then refused. */
  public boolean isWritten(String field) {
    return has(field) || entry(field) != null;
  }

  /** Reads a single value that must be there, as it was written. */
  public String text(String field) {
    return value(field, text -> text);
  }

  /** Reads a single value that must be there; {@code parser} throws {@link InputException}. */
  public <T> T value(String field, Function<String, T> parser) {
    Node value = required(field);
    return at(field, () -> parser.apply(scalar(value)));
  }

  /** Like {@link #value}, or null if the field is absent. */
  public <T> @Nullable T optional(String field, Function<String, T> parser) {
    return has(field) ? value(field, parser) : null;
  }

  /** Reads a duration such as {@code 30s}. */
  public Duration duration(String field, Duration otherwise) {
    Duration duration = Objects.requireNonNullElse(optional(field, Durations::parse), otherwise);
    if (duration.compareTo(SHORTEST) < 0 || duration.compareTo(LONGEST) > 0) {
      throw fault(field, "must be from 10ms to 365d");
    }
    return duration;
  }

  /** Reads the path of a file or folder that exists. A relative one starts at the file. */
  public Path path(String field) {
    return existing(field, value(field, this::resolve));
  }

  /** Like {@link #path}, for one path or a list of them. */
  public List<Path> paths(String field) {
    return oneOrMore(field).stream()
        .map(text -> existing(field, at(field, () -> resolve(text))))
        .toList();
  }

  private Path existing(String field, Path found) {
    if (!Files.isReadable(found)) {
      throw fault(
          field,
          found
              + (Files.exists(found)
                  ? " may not be read by this user"
                  : " does not exist; a relative path starts at the connection file"));
    }
    return found;
  }

  /** Reads the secret that {@code <name>File} or {@code <name>Env} names, or null if neither. */
  public @Nullable Secret optionalSecret(String name) {
    String inFile = name + "File";
    String inVariable = name + "Env";
    if (has(inFile) && has(inVariable)) {
      throw fault(inVariable, "give " + inFile + " or " + inVariable + ", but not both");
    }
    if (has(inFile)) {
      return checked(inFile, Secret.inFile(path(inFile), file.redactor()));
    }
    if (!has(inVariable)) {
      return null;
    }
    String value = file.environment().get(text(inVariable));
    if (value == null) {
      // The text is not quoted, as it may be the secret itself.
      throw fault(inVariable, "names a variable that is not set; give its name, without a '$'");
    }
    return checked(inVariable, Secret.inVariable(text(inVariable), value, file.redactor()));
  }

  /** Like {@link #optionalSecret}, for a secret that must be there. */
  public Secret secret(String name) {
    Secret secret = optionalSecret(name);
    if (secret == null) {
      throw fault(
          "needs %1$sFile, a file that holds the %1$s, or %1$sEnv, a variable that does"
              .formatted(name));
    }
    return secret;
  }

  /** Reads a list of single values. */
  public List<String> texts(String field) {
    List<Node> items = items(field, "a list such as [first, second]");
    return at(field, () -> items.stream().map(Section::scalar).toList());
  }

  /** Reads a single value, or a list of at least one. */
  public List<String> oneOrMore(String field) {
    List<String> values =
        required(field) instanceof SequenceNode ? texts(field) : List.of(text(field));
    if (values.isEmpty() || values.contains("")) {
      throw fault(field, "must not be empty");
    }
    return values;
  }

  public Section section(String field) {
    return new Section(file, pathOf(field), required(field));
  }

  /** Reads a list of mappings. */
  public List<Section> sections(String field) {
    List<Section> sections = new ArrayList<>();
    for (Node item : items(field, "a list, with '- ' before each item,")) {
      sections.add(new Section(file, pathOf(field) + "[" + sections.size() + "]", item));
    }
    return sections;
  }

  /** Reads a value of any shape, with its single values as text. */
  public JsonNode tree(String field) {
    Node value = required(field);
    return at(field, () -> tree(value, 0));
  }

  /** Runs a reading or check of a field, and gives its {@link InputException} the field's place. */
  public <T> T at(String field, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InputException e) {
      throw fault(field, String.valueOf(e.getMessage()));
    }
  }

  /** Returns a fault of one field, to be thrown. */
  public InputException fault(String field, String problem) {
    NodeTuple entry = entry(field);
    return placed(
        new InputException(problem), entry == null ? node : entry.getKeyNode(), pathOf(field));
  }

  /** Returns a fault of the whole section, to be thrown. */
  public InputException fault(String problem) {
    return placed(new InputException(problem), node, path);
  }

  static boolean isNull(Node value) {
    return value.getTag().equals(Tag.NULL);
  }

  private Secret checked(String field, Secret secret) {
    try {
      secret.value();
      return secret;
    } catch (PlatformException e) {
      throw fault(field, String.valueOf(e.getMessage()));
    }
  }

  /** Returns a path as the file means it. */
  public Path resolve(String text) {
    try {
      return text.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), text.substring(2))
          : file.directory().resolve(text).normalize();
    } catch (InvalidPathException e) {
      throw new InputException("is not a path: " + e.getReason());
    }
  }

  private List<Node> items(String field, String expected) {
    Node value = required(field);
    if (value instanceof SequenceNode list) {
      return list.getValue();
    }
    throw fault(field, "expected " + expected + " but found " + describe(value));
  }

  private JsonNode tree(Node value, int depth) {
    InputLimits.require(depth, InputLimits.MAX_NESTING, "levels of nesting");
    InputLimits.require(++treeValues, MAX_TREE_VALUES, "values");
    if (value instanceof SequenceNode list) {
      ArrayNode array = JsonNodeFactory.instance.arrayNode();
      list.getValue().forEach(item -> array.add(tree(item, depth + 1)));
      return array;
    }
    if (value instanceof MappingNode mapping) {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      for (NodeTuple entry : mapping.getValue()) {
        String key = scalar(entry.getKeyNode());
        if (object.replace(key, tree(entry.getValueNode(), depth + 1)) != null) {
          throw new InputException("has " + key + " twice; keep one");
        }
      }
      return object;
    }
    return JsonNodeFactory.instance.textNode(scalar(value));
  }

  private Node required(String field) {
    Node value = find(field);
    if (value != null) {
      return value;
    }
    if (entry(field) != null) {
      throw fault(field, "has no value; what belongs to it must be indented below it");
    }
    for (String key : entries.keySet()) {
      if (!known.contains(key) && Vocabulary.suggest(key, List.of(field)).isPresent()) {
        throw fault(key, "unknown field; did you mean '" + field + "'?");
      }
    }
    throw fault("needs the field '" + field + "'");
  }

  private @Nullable Node find(String field) {
    known.add(field);
    NodeTuple entry = entry(field);
    return entry == null || isNull(entry.getValueNode()) ? null : entry.getValueNode();
  }

  private @Nullable NodeTuple entry(String field) {
    NodeTuple exact = entries.get(field);
    if (exact != null) {
      return exact;
    }
    return entries.entrySet().stream()
        .filter(entry -> Vocabulary.fold(entry.getKey()).equals(Vocabulary.fold(field)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  private static String scalar(Node value) {
    if (value instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw new InputException(
        "expected a single value but found "
            + describe(value)
            + "; put text that starts with '{' or '[' in single quotes");
  }

  /** Never quotes the value: the file may be a secret's, named by mistake. */
  private static String describe(Node value) {
    return value instanceof ScalarNode
        ? "a single value"
        : value instanceof SequenceNode ? "a list" : "a mapping";
  }

  private String pathOf(String field) {
    return path.isEmpty() ? field : path + "." + field;
  }

  private InputException placed(InputException fault, Node place, String field) {
    return fault.at(
        file.path().toString(),
        place.getStartMark().getLine() + 1L,
        field.isEmpty() ? null : field);
  }
}
