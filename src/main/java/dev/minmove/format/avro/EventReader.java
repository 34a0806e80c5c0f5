package dev.minmove.format.avro;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.draft.ScrapeDraft;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Times;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * Decodes events and journal entries, on one thread. Those of the current schema are read directly;
 * those of any other become JSON first, and are matched by the names of their fields.
 */
public final class EventReader {
  private static final int MAX_PRESIZE = 1 << 16;

  private final ResourcesDraft resources = new ResourcesDraft();
  private final AvroText text = new AvroText();
  private @Nullable String lastFleet;
  private Schema lastWriter = EventLayout.SCHEMA;
  private boolean lastWriterIsCurrent = true;

  /** The field being read, to blame a fault on. */
  private @Nullable String field;

  /**
   * Decodes an event.
   *
   * @param defaultFleet for a schema without that field
   */
  public Event event(Schema writer, Decoder in, @Nullable String defaultFleet) throws IOException {
    if (!writer.equals(lastWriter)) {
      lastWriterIsCurrent = writer.equals(EventLayout.SCHEMA);
    }
    // Equal but not the same would be compared in full for every event.
    lastWriter = writer;
    return lastWriterIsCurrent
        ? event(in)
        : EventJson.read(AvroTrees.read(writer, in), defaultFleet, resources);
  }

  public JournalEntry entry(Schema writer, Decoder in) throws IOException {
    if (!writer.equals(Schemas.JOURNAL_ENTRY.schema())) {
      return EventJson.entry(AvroTrees.read(writer, in));
    }
    Instant arrival = Instant.ofEpochMilli(in.readLong());
    JournalEntry.Origin origin = JournalEntry.Origin.valueOf(symbol(EventLayout.ORIGIN, in));
    boolean backlog = in.readBoolean();
    return new JournalEntry(event(in), arrival, origin, backlog);
  }

  private Event event(Decoder in) throws IOException {
    EventDraft event = new EventDraft();
    try {
      readFields(in, event);
    } catch (InputException e) {
      throw e.at(null, 0, field);
    }
    return event.build((name, problem) -> new InputException(problem).at(null, 0, name));
  }

  private void readFields(Decoder in, EventDraft event) throws IOException {
    field = "fleet";
    lastFleet = Scalars.id(text.read(in, lastFleet));
    event.fleet = lastFleet;
    field = "type";
    event.type = Scalars.EVENT_TYPES.parse(symbol(EventLayout.TYPE, in));
    event.time = has("time", in) ? Times.ofMillis(in.readLong()) : null;
    event.id = id("id", in);
    event.more = in.readBoolean();
    event.server = id("server", in);
    event.capacity = has("capacity", in) ? resources(Amount.CAPACITY, in) : null;
    event.state = has("state", in) ? Scalars.STATES.parse(symbol(EventLayout.STATE, in)) : null;
    event.labels = has("labels", in) ? labels(in) : null;
    event.job = id("job", in);
    event.load = has("load", in) ? resources(Amount.LOAD, in) : null;
    event.pinned = has("pinned", in) ? in.readBoolean() : null;
    event.moveCost = has("moveCost", in) ? in.readInt() : null;
    event.antiAffinity = has("antiAffinity", in) ? text.read(in) : null;
    event.requires = has("requires", in) ? labels(in) : null;
    event.loads = has("loads", in) ? loads(in) : null;
    event.plan = id("plan", in);
    event.policy = policy(in);
  }

  private boolean has(String name, Decoder in) throws IOException {
    field = name;
    int index = in.readIndex();
    if (index != EventLayout.ABSENT && index != EventLayout.PRESENT) {
      throw new IOException("field " + name + " has no choice " + index);
    }
    return index == EventLayout.PRESENT;
  }

  private static String symbol(Schema type, Decoder in) throws IOException {
    return TreeReader.pick(type.getEnumSymbols(), in.readEnum());
  }

  private @Nullable String id(String name, Decoder in) throws IOException {
    return has(name, in) ? Scalars.id(text.read(in)) : null;
  }

  private Resources resources(Amount kind, Decoder in) throws IOException {
    resources.start();
    for (long left = in.readMapStart(); left > 0; left = left > 1 ? left - 1 : in.mapNext()) {
      String name = text.read(in, resources.expectedName());
      resources.add(
          name,
          switch (in.readIndex()) {
            case EventLayout.LONG -> kind.of(in.readLong());
            case EventLayout.DOUBLE -> kind.of(in.readDouble());
            case EventLayout.STRING -> kind.parse(text.read(in), DecimalMark.PROBABLY_POINT);
            default -> throw new IOException("an amount is neither long, double nor string");
          });
    }
    return resources.build();
  }

  private Map<String, String> labels(Decoder in) throws IOException {
    Map<String, String> labels = new TreeMap<>();
    for (long left = in.readMapStart(); left > 0; left = left > 1 ? left - 1 : in.mapNext()) {
      Scalars.addLabel(labels, text.read(in), text.read(in));
    }
    return Collections.unmodifiableMap(labels);
  }

  private List<LoadChanged> loads(Decoder in) throws IOException {
    long left = in.readMapStart();
    ScrapeDraft scrape = new ScrapeDraft((int) Math.min(left, MAX_PRESIZE));
    for (; left > 0; left = left > 1 ? left - 1 : in.mapNext()) {
      String job = text.read(in);
      try {
        scrape.add(job, resources(Amount.LOAD, in));
      } catch (InputException e) {
        throw e.at(null, 0, "loads." + Text.quote(job));
      }
    }
    return scrape.build();
  }

  private @Nullable PolicyPatch policy(Decoder in) throws IOException {
    ObjectNode policy = null;
    for (Schema.Field each : EventLayout.POLICY_FIELDS) {
      if (has(each.name(), in)) {
        policy = policy == null ? JsonNodeFactory.instance.objectNode() : policy;
        policy.set(
            each.name(), AvroTrees.read(each.schema().getTypes().get(EventLayout.PRESENT), in));
      }
    }
    return policy == null ? null : PolicyJson.read(policy);
  }
}
