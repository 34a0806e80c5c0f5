package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.format.InputException;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.value.Vocabulary;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Events and journal entries as JSON. */
public final class EventJson {
  private static final Vocabulary<Field<?>> NAMES = FieldReader.names("field", EventFields.ALL);

  private EventJson() {}

  /** Reads a record that holds one event and nothing else. */
  public static Event read(byte[] json, ResourcesDraft resources) {
    try (JsonParser parser = Json.FACTORY.createParser(json)) {
      JsonInput in = new JsonInput(parser, null, resources);
      return in.guard(
          () -> {
            in.next();
            Event event = read(in, null);
            if (in.next() != null) {
              throw new InputException("more follows the event; send one event in each record");
            }
            return event;
          });
    } catch (IOException e) {
      throw new InputException(SyntaxErrors.describe(e), e).at(null, 0, null);
    }
  }

  /** Reads an event from a tree that another schema gave, skipping fields that are unknown. */
  public static Event read(JsonNode tree, @Nullable String defaultFleet, ResourcesDraft resources) {
    return JsonInput.read(tree, resources, in -> read(in, defaultFleet));
  }

  static Event read(JsonInput in, @Nullable String defaultFleet) throws IOException {
    in.expect(JsonToken.START_OBJECT, "an event, an object with fleet and type,");
    long line = in.line();
    long gaps = in.gaps();
    FieldValues flat = FieldReader.fields(in, NAMES);
    if (flat.get(EventFields.FLEET) == null) {
      flat.put(EventFields.FLEET, defaultFleet);
    }
    return EventDraft.build(
        in.gaps() > gaps ? EventDraft.withoutEmptyReading(flat) : flat, in.source(), line);
  }

  /** Reads a journal entry. An origin that a later version added counts as the daemon. */
  public static JournalEntry entry(JsonNode tree) {
    for (String field : List.of("event", "arrival")) {
      if (!tree.hasNonNull(field)) {
        throw new InputException("is missing").at(null, 0, field);
      }
    }
    Instant arrival;
    try {
      arrival = Instant.parse(tree.get("arrival").asText());
    } catch (DateTimeParseException e) {
      throw new InputException("is not a time", e).at(null, 0, "arrival");
    }
    boolean produced = tree.path("origin").asText("PRODUCER").equals("PRODUCER");
    return new JournalEntry(
        read(tree.get("event"), null, new ResourcesDraft()),
        arrival,
        produced ? JournalEntry.Origin.PRODUCER : JournalEntry.Origin.DAEMON,
        tree.path("backlog").asBoolean());
  }

  /** Writes a journal entry. */
  public static void write(JsonGenerator out, JournalEntry entry) throws IOException {
    out.writeStartObject();
    out.writeStringField("arrival", entry.arrival().toString());
    out.writeStringField("origin", entry.origin().name());
    out.writeBooleanField("backlog", entry.backlog());
    out.writeFieldName("event");
    write(out, entry.event());
    out.writeEndObject();
  }

  /** Writes an event, leaving out the fields that are absent. */
  public static void write(JsonGenerator out, Event event) throws IOException {
    FieldWriter.object(out, EventFields.flatten(event));
  }
}
