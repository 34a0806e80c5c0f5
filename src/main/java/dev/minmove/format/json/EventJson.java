package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.InputException;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.draft.PolicyDraft;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.draft.ScrapeDraft;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Events and journal entries as JSON. */
public final class EventJson {
  private static final Vocabulary<String> FIELDS =
      new Vocabulary<>(
          "field",
          Stream.concat(
                  Stream.of(
                      "fleet",
                      "type",
                      "time",
                      "id",
                      "more",
                      "server",
                      "capacity",
                      "state",
                      "labels",
                      "job",
                      "load",
                      "pinned",
                      "moveCost",
                      "antiAffinity",
                      "requires",
                      "loads",
                      "plan"),
                  PolicyJson.NAMES.stream())
              .toList(),
          name -> name);

  private EventJson() {}

  /** Reads a record that holds one event and nothing else. */
  public static Event read(byte[] json, ResourcesDraft resources) {
    try (JsonParser parser = Json.FACTORY.createParser(json)) {
      return readOnlyValue(new JsonInput(parser, null, resources), null);
    } catch (IOException e) {
      throw new InputException(SyntaxErrors.describe(e), e).at(null, 0, null);
    }
  }

  /** Reads an event from a tree that another schema gave, skipping fields that are unknown. */
  public static Event read(JsonNode tree, @Nullable String defaultFleet, ResourcesDraft resources) {
    return readOnlyValue(JsonInput.of(tree, resources), defaultFleet);
  }

  private static Event readOnlyValue(JsonInput in, @Nullable String defaultFleet) {
    return in.guard(
        () -> {
          in.next();
          Event event = read(in, defaultFleet);
          if (in.next() != null) {
            throw new InputException("more follows the event; send one event in each record");
          }
          return event;
        });
  }

  static Event read(JsonInput in, @Nullable String defaultFleet) throws IOException {
    in.expect(JsonToken.START_OBJECT, "an event, an object with fleet and type,");
    long line = in.line();
    EventDraft event = new EventDraft();
    event.fleet = defaultFleet;
    PolicyDraft policy = null;
    List<String> seen = new ArrayList<>();
    for (String field; (field = in.nextField(FIELDS, seen)) != null; ) {
      switch (field) {
        case "fleet" -> event.fleet = in.id();
        case "type" -> event.type = Scalars.EVENT_TYPES.parse(in.text());
        case "time" -> event.time = in.time();
        case "id" -> event.id = in.id();
        case "more" -> event.more = in.flag();
        case "server" -> event.server = in.id();
        case "capacity" -> event.capacity = in.resources(Amount.CAPACITY);
        case "state" -> event.state = Scalars.STATES.parse(in.text());
        case "labels" -> event.labels = in.labels();
        case "job" -> event.job = in.id();
        case "load" -> event.load = in.resources(Amount.LOAD);
        case "pinned" -> event.pinned = in.flag();
        case "moveCost" -> event.moveCost = in.whole(1);
        case "antiAffinity" -> event.antiAffinity = in.text();
        case "requires" -> event.requires = in.labels();
        case "loads" -> event.loads = loads(in);
        case "plan" -> event.plan = in.id();
        default -> {
          policy = policy == null ? new PolicyDraft() : policy;
          PolicyJson.readField(in, field, policy);
        }
      }
    }
    event.policy = policy == null ? null : policy.build();
    return event.build((field, problem) -> in.fault(line, field, problem));
  }

  private static List<LoadChanged> loads(JsonInput in) throws IOException {
    in.expect(JsonToken.START_OBJECT, "a map from job to load");
    ScrapeDraft scrape = new ScrapeDraft(128);
    String job = in.nextKey();
    if (in.wrapsMap(job)) {
      // Avro's wrapper holds maps, whereas a job that is called "map" holds amounts.
      String inner = in.nextKey();
      if (inner == null || in.at(JsonToken.START_OBJECT)) {
        return in.closeWrapper(loadsFrom(in, inner, scrape));
      }
      scrape.add("map", in.resourcesFrom(inner, Amount.LOAD));
      job = in.nextKey();
    }
    return loadsFrom(in, job, scrape);
  }

  private static List<LoadChanged> loadsFrom(
      JsonInput in, @Nullable String first, ScrapeDraft scrape) throws IOException {
    for (String job = first; job != null; job = in.nextKey()) {
      scrape.add(job, in.unwrappedResources(Amount.LOAD));
    }
    return scrape.build();
  }

  /** Reads a journal entry. */
  public static JournalEntry entry(JsonNode tree) {
    Fields entry = new Fields(tree);
    return new JournalEntry(
        read(entry.node("event"), null, new ResourcesDraft()),
        entry.time("arrival"),
        tree.has("origin")
            ? entry.constant("origin", JournalEntry.Origin.values(), JournalEntry.Origin.DAEMON)
            : JournalEntry.Origin.PRODUCER,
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
    EventDraft flat = EventDraft.of(event);
    out.writeStartObject();
    out.writeStringField("fleet", event.fleet());
    JsonOutput.optional(out, "time", event.time());
    out.writeStringField("type", event.change().type().wireName());
    JsonOutput.optional(out, "id", event.id());
    JsonOutput.optional(out, "plan", flat.plan);
    JsonOutput.optional(out, "job", flat.job);
    JsonOutput.optional(out, "server", flat.server);
    JsonOutput.resources(out, "capacity", flat.capacity);
    JsonOutput.optional(out, "state", flat.state);
    JsonOutput.labels(out, "labels", flat.labels);
    JsonOutput.resources(out, "load", flat.load);
    JsonOutput.optional(out, "pinned", flat.pinned);
    JsonOutput.optional(out, "moveCost", flat.moveCost);
    JsonOutput.optional(out, "antiAffinity", flat.antiAffinity);
    JsonOutput.labels(out, "requires", flat.requires);
    if (flat.loads != null) {
      out.writeObjectFieldStart("loads");
      for (LoadChanged reading : flat.loads) {
        JsonOutput.resources(out, reading.job(), reading.load());
      }
      out.writeEndObject();
    }
    if (flat.policy != null) {
      PolicyJson.writeFields(out, flat.policy);
    }
    JsonOutput.optional(out, "more", event.more() ? true : null);
    out.writeEndObject();
  }
}
