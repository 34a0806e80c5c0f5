package dev.minmove.audit.history;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.CheckpointCodec;
import dev.minmove.format.checkpoint.CheckpointPart;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The items of a history as JSON, with the fields of {@code ExportRecord.avsc}. */
public final class ItemJson {
  private final List<CheckpointPart> parts = new ArrayList<>();

  /** Returns the record for an item; for a checkpoint, one for each of its parts. */
  public static List<Json.Content> records(Item item) {
    return item instanceof Item.Checkpointed whole
        ? whole.checkpoint().split().stream().map(ItemJson::record).toList()
        : List.of(out -> write(out, item));
  }

  private static Json.Content record(CheckpointPart part) {
    return out -> {
      out.writeStartObject();
      out.writeFieldName("checkpoint");
      CheckpointCodec.write(out, part);
      out.writeEndObject();
    };
  }

  private static void write(JsonGenerator out, Item item) throws IOException {
    out.writeStartObject();
    if (item instanceof Item.Journaled journaled) {
      out.writeNumberField("journalOffset", journaled.journalOffset());
      out.writeFieldName("entry");
      EventJson.write(out, journaled.entry());
    } else if (item instanceof Item.Planned planned) {
      out.writeFieldName("plan");
      OutputJson.write(out, planned.plan());
    } else if (item instanceof Item.Noticed noticed) {
      out.writeFieldName("notice");
      OutputJson.write(out, noticed.notice());
    } else if (item instanceof Item.Unreadable junk) {
      out.writeObjectFieldStart("unreadable");
      out.writeFieldName("position");
      write(out, junk.position());
      out.writeStringField("reason", junk.reason());
      out.writeEndObject();
    }
    out.writeEndObject();
  }

  static void write(JsonGenerator out, Position position) throws IOException {
    out.writeStartObject();
    out.writeStringField("topic", position.topic());
    out.writeNumberField("partition", position.partition());
    out.writeNumberField("offset", position.offset());
    out.writeEndObject();
  }

  /**
   * Returns the item that a record completes. Refuses a record that holds two things, as one of
   * them would escape the audit.
   */
  public Optional<Item> read(JsonNode record) {
    if (record.valueStream().filter(JsonNode::isObject).count() != 1) {
      throw notAnItem();
    } else if (!record.hasNonNull("checkpoint")) {
      requireNoOpenCheckpoint();
      return Optional.of(whole(record));
    }
    CheckpointPart part = CheckpointCodec.read(record.get("checkpoint"));
    if (parts.isEmpty() ? part.part() != 1 : !part.follows(parts.get(parts.size() - 1))) {
      throw new InputException("part " + part.part() + " of a checkpoint is out of place");
    }
    parts.add(part);
    if (!part.isLast()) {
      return Optional.empty();
    }
    Item whole = new Item.Checkpointed(Checkpoint.join(parts));
    parts.clear();
    return Optional.of(whole);
  }

  void requireNoOpenCheckpoint() {
    if (!parts.isEmpty()) {
      throw new InputException("the checkpoint before this lacks part " + (parts.size() + 1));
    }
  }

  private static Item whole(JsonNode record) {
    if (record.hasNonNull("entry")) {
      return new Item.Journaled(
          count(record, "journalOffset"), EventJson.entry(record.get("entry")));
    } else if (record.hasNonNull("plan")) {
      return new Item.Planned(OutputJson.plan(record.get("plan")));
    } else if (record.hasNonNull("notice")) {
      return new Item.Noticed(OutputJson.notice(record.get("notice")));
    } else if (record.hasNonNull("unreadable")) {
      JsonNode junk = record.get("unreadable");
      return new Item.Unreadable(position(junk.path("position")), junk.path("reason").asText());
    }
    throw notAnItem();
  }

  private static InputException notAnItem() {
    return new InputException(
        "a record of an export holds one entry, plan, notice or checkpoint; this does not");
  }

  static Position position(JsonNode tree) {
    return new Position(
        tree.path("topic").asText(), (int) count(tree, "partition"), count(tree, "offset"));
  }

  static long count(JsonNode tree, String field) {
    JsonNode value = tree.path(field);
    if (!value.isIntegralNumber() || !value.canConvertToLong() || value.longValue() < 0) {
      throw new InputException("must be a whole number from 0").at(null, 0, field);
    }
    return value.longValue();
  }
}
