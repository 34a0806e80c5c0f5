package dev.minmove.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.audit.history.ExportWriter;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.ItemJson;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.json.Json;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds, edits and saves the items of a history. */
public final class Records {
  public static final Predicate<Item> PLAN = item -> item instanceof Item.Planned;

  private Records() {}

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
    JsonNode tree = Json.tree(out -> ItemJson.write(out, items.get(index)));
    change.accept((ObjectNode) tree.at(pointer));
    items.set(index, ItemJson.read(tree));
  }

  /** Returns the items as if engine "0", which was never released, had made the decisions. */
  static List<Item> ofAnotherEngine(List<Item> items) {
    List<Item> other = new ArrayList<>(items);
    for (int i = 0; i < items.size(); i++) {
      edit(other, i, "", tree -> tree.findParents("engineVersion").forEach(Records::relabel));
    }
    return other;
  }

  private static void relabel(JsonNode decision) {
    ((ObjectNode) decision).put("engineVersion", "0");
    if (decision.get("proposal") instanceof ObjectNode proposal) {
      relabel(proposal);
    }
  }

  /** Writes an export in the form that the file's name asks for. */
  static Path export(List<Item> items, Path file) throws IOException {
    if (file.toString().endsWith(".avro")) {
      ExportWriter.writeAvro(Recording.history(items), Files.newOutputStream(file));
    } else {
      try (Writer out = Files.newBufferedWriter(file)) {
        ExportWriter.writeJson(Recording.history(items), out);
      }
    }
    return file;
  }
}
