package dev.minmove.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.audit.history.ExportHistory;
import dev.minmove.audit.history.ExportWriter;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.ItemJson;
import dev.minmove.audit.history.RecordDigest;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.PackedState;
import dev.minmove.format.json.Json;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds, edits and saves the items of a history. */
public final class Records {
  public static final Predicate<Item> PLAN = item -> item instanceof Item.Planned;
  public static final Predicate<Item> ENTRY = item -> item instanceof Item.Journaled;
  public static final Predicate<Item> CHECKPOINT = item -> item instanceof Item.Checkpointed;

  static final Path FIXTURES = Path.of("src/test/resources/exports");

  private Records() {}

  static List<Item> fixture(String name) {
    return read(FIXTURES.resolve(name));
  }

  public static List<Item> read(Path export) {
    try (History history = ExportHistory.open(Source.of(export, InputOptions.DEFAULT))) {
      return new ArrayList<>(Stream.generate(history::next).takeWhile(Objects::nonNull).toList());
    }
  }

  static List<Item> ofFleet(List<Item> items, String fleet) {
    return new ArrayList<>(
        items.stream().filter(item -> ((Item.Placed) item).fleet().equals(fleet)).toList());
  }

  static String digest(List<Item> items) {
    RecordDigest digest = new RecordDigest(Recording.history(items));
    items.forEach(item -> digest.next());
    return digest.head();
  }

  /** Returns the digest that a command printed. */
  public static String digestIn(String output) {
    return Pattern.compile("Digest: (\\w{64})")
        .matcher(output)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** Returns an item, or the first part of a checkpoint, as an export holds it. */
  static JsonNode tree(Item item) {
    return Json.tree(ItemJson.records(item).get(0));
  }

  static void editState(List<Item> items, int index, Consumer<List<StateRecord>> change) {
    Checkpoint checkpoint = ((Item.Checkpointed) items.get(index)).checkpoint();
    List<StateRecord> state = checkpoint.state().records();
    change.accept(state);
    items.set(
        index, new Item.Checkpointed(new Checkpoint(checkpoint.header(), PackedState.of(state))));
  }

  static AuditResult audit(List<Item> items) {
    return Audit.of(Recording.history(items));
  }

  public static Predicate<Item> notice(NoticeType type) {
    return item -> item instanceof Item.Noticed noticed && noticed.notice().type() == type;
  }

  public static int indexOf(List<Item> items, Predicate<Item> wanted) {
    return IntStream.range(0, items.size())
        .filter(i -> wanted.test(items.get(i)))
        .findFirst()
        .orElseThrow();
  }

  /** Changes the object at a JSON pointer into an item. */
  static void edit(List<Item> items, int index, String pointer, Consumer<ObjectNode> change) {
    JsonNode tree = tree(items.get(index));
    change.accept((ObjectNode) tree.at(pointer));
    items.set(index, new ItemJson().read(tree).orElseThrow());
  }

  /** Returns the items with every decision put down to one engine. */
  static List<Item> labelled(List<Item> items, String engine) {
    List<Item> other = new ArrayList<>(items);
    for (int i = 0; i < items.size(); i++) {
      edit(other, i, "", tree -> relabel(tree, engine));
    }
    return other;
  }

  static void relabel(JsonNode tree, String engine) {
    if (tree.has("engineVersion")) {
      ((ObjectNode) tree).put("engineVersion", engine);
    }
    tree.forEach(inner -> relabel(inner, engine));
  }

  /** Writes an export in the form that the file's name asks for. */
  static Path export(List<Item> items, Path file) throws IOException {
    return export(Recording.history(items), file);
  }

  static Path export(History history, Path file) throws IOException {
    if (file.toString().endsWith(".avro")) {
      ExportWriter.writeAvro(history, Files.newOutputStream(file));
    } else {
      try (Writer out = Files.newBufferedWriter(file)) {
        ExportWriter.writeJson(history, out);
      }
    }
    return file;
  }
}
