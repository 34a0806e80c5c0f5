package dev.minmove.audit.history;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.json.Json;
import dev.minmove.format.value.Times;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The first and the last record of an export, with the fields of {@code ExportRecord.avsc}. */
final class ExportFrame {
  /** To be raised by any change that an older reader would misread. */
  static final int VERSION = 2;

  static final String HEADER = "minmoveExport";
  static final String END = "end";

  /** What the last record says. */
  record ExportTotals(ItemCounts items, LeftOut leftOut) {}

  private ExportFrame() {}

  static Json.Content header(Coverage coverage) {
    return out -> {
      Selection selection = coverage.selection();
      out.writeStartObject();
      out.writeObjectFieldStart(HEADER);
      out.writeNumberField("version", VERSION);
      out.writeArrayFieldStart("deletedBefore");
      for (Position start : coverage.deletedBefore()) {
        ItemJson.write(out, start);
      }
      out.writeEndArray();
      optional(out, "fleet", selection.fleet());
      optional(out, "since", selection.since());
      optional(out, "until", selection.until());
      out.writeArrayFieldStart("starts");
      for (Map.Entry<String, FleetStart> start : coverage.starts().entrySet()) {
        out.writeStartObject();
        out.writeStringField("fleet", start.getKey());
        out.writeStringField("reason", start.getValue().reason().name());
        offset(out, "checkpoint", start.getValue().checkpoint(), FleetStart.NONE);
        offset(out, "wholeAfter", start.getValue().wholeAfter(), FleetStart.NEVER);
        out.writeEndObject();
      }
      out.writeEndArray();
      out.writeEndObject();
      out.writeEndObject();
    };
  }

  static Coverage coverage(JsonNode record) {
    JsonNode header = record.path(HEADER);
    long version = ItemJson.count(header, "version");
    if (version < 1 || version > VERSION) {
      throw new InputException(
          "this is version %s of the export format, and this minmove reads versions 1 to %s; use a later minmove"
              .formatted(version, VERSION));
    }
    SortedMap<String, FleetStart> starts = new TreeMap<>();
    header.path("starts").forEach(start -> starts.put(start.path("fleet").asText(), start(start)));
    return new Coverage(
        new Selection(
            header.path("fleet").textValue(), time(header, "since"), time(header, "until")),
        header.path("deletedBefore").valueStream().map(ItemJson::position).toList(),
        starts);
  }

  static Json.Content end(ExportTotals totals) {
    return out -> {
      out.writeStartObject();
      out.writeObjectFieldStart(END);
      out.writeNumberField("entries", totals.items().entries());
      out.writeNumberField("plans", totals.items().plans());
      out.writeNumberField("notices", totals.items().notices());
      out.writeNumberField("undecided", totals.leftOut().undecided());
      out.writeNumberField("checkpoints", totals.items().checkpoints());
      out.writeNumberField("unjournaled", totals.leftOut().unjournaled());
      out.writeEndObject();
      out.writeEndObject();
    };
  }

  static ExportTotals totals(JsonNode record) {
    JsonNode end = record.path(END);
    return new ExportTotals(
        new ItemCounts(
            ItemJson.count(end, "entries"),
            ItemJson.count(end, "plans"),
            ItemJson.count(end, "notices"),
            offset(end, "checkpoints", 0)),
        new LeftOut(ItemJson.count(end, "undecided"), offset(end, "unjournaled", 0)));
  }

  private static FleetStart start(JsonNode start) {
    String name = start.path("reason").asText();
    FleetStart.Reason reason =
        Arrays.stream(FleetStart.Reason.values())
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(Text.quote(name) + " is no reason for a fleet's start")
                        .at(null, 0, "reason"));
    return new FleetStart(
        reason,
        offset(start, "checkpoint", FleetStart.NONE),
        offset(start, "wholeAfter", FleetStart.NEVER));
  }

  private static @Nullable Instant time(JsonNode tree, String field) {
    return tree.hasNonNull(field) ? Times.parse(tree.get(field).asText()) : null;
  }

  /** Reads a whole number from -1. */
  private static long offset(JsonNode tree, String field, long absent) {
    if (!tree.hasNonNull(field)) {
      return absent;
    }
    return tree.get(field).asLong() == -1 ? -1 : ItemJson.count(tree, field);
  }

  private static void offset(JsonGenerator out, String field, long value, long absent)
      throws IOException {
    if (value != absent) {
      out.writeNumberField(field, value);
    }
  }

  private static void optional(JsonGenerator out, String field, @Nullable Object value)
      throws IOException {
    if (value != null) {
      out.writeStringField(field, value.toString());
    }
  }
}
