package dev.minmove.format.avro;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.draft.ScrapeDraft;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.FieldReader;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.FieldText;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Times;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * Decodes events and journal entries, on one thread. Those of a committed schema are read directly;
 * those of any other become JSON first, and are matched by the names of their fields.
 */
public final class EventReader {
  private static final int MAX_PRESIZE = 1 << 16;
  private static final int MAX_SCHEMAS = 64;

  private final ResourcesDraft resources;
  private final AvroText text = new AvroText();
  private final IdentityHashMap<Schema, Integer> versions = new IdentityHashMap<>();
  private @Nullable String lastFleet;

  public EventReader() {
    this(AmountWarnings.silent());
  }

  public EventReader(AmountWarnings warnings) {
    resources = new ResourcesDraft(warnings);
  }

  /**
   * Decodes an event.
   *
   * @param defaultFleet for a schema without that field
   */
  public Event event(Schema writer, Decoder in, @Nullable String defaultFleet) throws IOException {
    int version = versionOf(writer, Schemas.EVENT);
    return version >= 0
        ? event(version, in)
        : EventJson.read(withoutNamesakes(AvroTrees.read(writer, in)), defaultFleet, resources);
  }

  /**
   * A producer's schema may have fields of its own, which are skipped. One that a later version of
   * ours also has, such as a name, must not get those events refused of which it is no part.
   */
  private static JsonNode withoutNamesakes(JsonNode tree) {
    EventType type = EventFields.TYPE.words().get(tree.path("type").asText());
    if (type != null && tree instanceof ObjectNode record) {
      for (Field<?> field : EventLayout.LATER_FIELDS) {
        if (!EventFields.of(type).contains(field) && !EventFields.COMMON.contains(field)) {
          record.remove(field.name());
        }
      }
    }
    return tree;
  }

  public JournalEntry entry(Schema writer, Decoder in) throws IOException {
    int version = versionOf(writer, Schemas.JOURNAL_ENTRY);
    if (version < 0) {
      return EventJson.entry(AvroTrees.read(writer, in));
    }
    Instant arrival = Instant.ofEpochMilli(in.readLong());
    JournalEntry.Origin origin = JournalEntry.Origin.valueOf(symbol(EventLayout.ORIGIN, in));
    boolean backlog = in.readBoolean();
    return new JournalEntry(event(version, in), arrival, origin, backlog);
  }

  /** Returns which committed version a schema equals, or -1. Comparing in full is slow. */
  private int versionOf(Schema writer, Schemas kind) {
    Integer version = versions.get(writer);
    if (version == null) {
      if (versions.size() == MAX_SCHEMAS) {
        versions.clear();
      }
      version = kind.versions().indexOf(writer);
      versions.put(writer, version);
    }
    return version;
  }

  private Event event(int version, Decoder in) throws IOException {
    FieldValues flat = new FieldValues();
    long gaps = resources.warnings().gaps();
    for (EventLayout.Slot slot : EventLayout.VERSIONS.get(version).slots()) {
      try {
        int branch = slot.optional() ? in.readIndex() : EventLayout.PRESENT;
        if (branch == EventLayout.PRESENT && slot.direct()) {
          flat.put(slot.field(), value(slot, in));
        } else if (branch != EventLayout.ABSENT) {
          JsonNode tree =
              AvroTrees.read(TreeReader.pick(slot.avro().schema().getTypes(), branch), in);
          if (flat.get(slot.field()) != null) {
            throw new InputException("is given twice; keep one");
          }
          flat.put(slot.field(), FieldReader.value(tree, slot.field()));
        }
      } catch (InputException e) {
        throw e.at(null, 0, slot.field().name());
      }
    }
    return EventDraft.build(
        resources.warnings().gaps() > gaps ? EventDraft.withoutEmptyReading(flat) : flat, null, 0);
  }

  private Object value(EventLayout.Slot slot, Decoder in) throws IOException {
    Field<?> field = slot.field();
    if (field == EventFields.FLEET) {
      lastFleet = Scalars.id(text.read(in, lastFleet));
      return lastFleet;
    }
    return switch (field.type()) {
      case ID -> Scalars.id(text.read(in));
      case TEXT -> text.read(in);
      case FLAG -> in.readBoolean();
      case WHOLE -> in.readInt();
      case TIME -> Times.ofMillis(in.readLong());
      case CHOICE -> FieldText.parse(field, symbol(slot.value(), in), DecimalMark.POINT);
      case LOAD -> resources(field == InventoryFields.LOAD ? Amount.READING : Amount.LOAD, in);
      case CAPACITY -> resources(Amount.CAPACITY, in);
      case LABELS -> labels(in);
      case NAMES -> names(in);
      case SCRAPE -> loads(in);
      default -> throw new IllegalStateException(field + " goes by way of JSON");
    };
  }

  private List<String> names(Decoder in) throws IOException {
    List<String> names = new ArrayList<>();
    for (long left = in.readArrayStart(); left > 0; left = left > 1 ? left - 1 : in.arrayNext()) {
      InputLimits.require(names.size() + 1L, InputLimits.MAX_ENTRIES, "items");
      names.add(Scalars.id(text.read(in)));
    }
    return Scalars.names(names);
  }

  private static String symbol(Schema type, Decoder in) throws IOException {
    return TreeReader.pick(type.getEnumSymbols(), in.readEnum());
  }

  private Resources resources(Amount kind, Decoder in) throws IOException {
    resources.start();
    for (long left = in.readMapStart(); left > 0; left = left > 1 ? left - 1 : in.mapNext()) {
      String name = text.read(in, resources.expectedName());
      switch (in.readIndex()) {
        case EventLayout.LONG -> resources.add(name, kind.of(in.readLong()));
        case EventLayout.DOUBLE -> {
          double amount = in.readDouble();
          if (Double.isNaN(amount)) {
            resources.addText(name, "NaN", kind);
          } else {
            resources.add(name, kind.of(amount));
          }
        }
        case EventLayout.STRING -> resources.addText(name, text.read(in), kind);
        default -> throw new IOException("an amount is neither long, double nor string");
      }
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
        long gaps = resources.warnings().gaps();
        Resources load = resources(Amount.READING, in);
        if (load.size() > 0 || resources.warnings().gaps() == gaps) {
          scrape.add(job, load);
        }
      } catch (InputException e) {
        throw e.at(null, 0, "loads." + Text.quote(job));
      }
    }
    return scrape.build();
  }
}
