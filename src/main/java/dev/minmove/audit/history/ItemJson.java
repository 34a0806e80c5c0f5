package dev.minmove.audit.history;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.OutputJson;
import java.io.IOException;

/** The items of a history as JSON, with the fields of {@code ExportRecord.avsc}. */
public final class ItemJson {
  private ItemJson() {}

  public static void write(JsonGenerator out, Item item) throws IOException {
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

  /** Refuses a record that holds two things, as one of them would escape the audit. */
  public static Item read(JsonNode record) {
    long filled = record.valueStream().filter(JsonNode::isObject).count();
    if (filled == 1 && record.hasNonNull("entry")) {
      return new Item.Journaled(
          count(record, "journalOffset"), EventJson.entry(record.get("entry")));
    } else if (filled == 1 && record.hasNonNull("plan")) {
      return new Item.Planned(OutputJson.plan(record.get("plan")));
    } else if (filled == 1 && record.hasNonNull("notice")) {
      return new Item.Noticed(OutputJson.notice(record.get("notice")));
    } else if (filled == 1 && record.hasNonNull("unreadable")) {
      JsonNode junk = record.get("unreadable");
      return new Item.Unreadable(position(junk.path("position")), junk.path("reason").asText());
    }
    throw new InputException(
        "a record of an export holds one entry, plan or notice; this does not");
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
