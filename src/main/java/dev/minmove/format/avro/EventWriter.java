package dev.minmove.format.avro;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.Thresholds;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.format.json.FieldWriter;
import dev.minmove.format.json.Json;
import dev.minmove.format.value.Amount;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.io.Encoder;

/**
 * Encodes one event, alone or as a journal entry. Equal values give equal bytes.
 *
 * <p>It takes the oldest version of the schema that holds the event, so that whoever knows only
 * that version goes on reading until something newer is used.
 */
public final class EventWriter {
  private static final int LATEST = EventLayout.VERSIONS.size() - 1;

  private final FieldValues flat;
  private final int version;

  public EventWriter(Event event) {
    flat = EventFields.flatten(event);
    int oldest = isNested(flat) ? LATEST : 0;
    while (oldest < LATEST && !EventLayout.VERSIONS.get(oldest).holds(flat)) {
      oldest++;
    }
    version = oldest;
  }

  /** What lies within a field may be newer than the field. */
  private static boolean isNested(FieldValues flat) {
    for (int i = 0; i < flat.size(); i++) {
      if (flat.field(i).type() == ValueType.RECORDS
          || (flat.value(i) instanceof Thresholds each && !each.byResource().isEmpty())) {
        return true;
      }
    }
    return false;
  }

  /** Returns the place in {@link Schemas#versions} of the schema that is written. */
  public int version() {
    return version;
  }

  /** Writes the event with the circumstances of this entry. */
  public void writeAs(JournalEntry entry, Encoder out) throws IOException {
    out.writeLong(entry.arrival().toEpochMilli());
    out.writeEnum(EventLayout.ORIGIN.getEnumOrdinal(entry.origin().name()));
    out.writeBoolean(entry.backlog());
    write(out);
  }

  public void write(Encoder out) throws IOException {
    for (EventLayout.Slot slot : EventLayout.VERSIONS.get(version).slots()) {
      Object value = flat.get(slot.field());
      if (!slot.optional()) {
        value(slot, requireNonNullElse(value, slot.field().fallback()), out);
      } else if (value == null) {
        out.writeIndex(EventLayout.ABSENT);
      } else if (slot.direct()) {
        out.writeIndex(EventLayout.PRESENT);
        value(slot, value, out);
      } else {
        JsonNode tree =
            Json.tree(json -> FieldWriter.object(json, new FieldValues().put(slot.field(), value)));
        AvroTrees.writeFields(List.of(slot.avro()), tree, out);
      }
    }
  }

  private static void value(EventLayout.Slot slot, Object value, Encoder out) throws IOException {
    switch (slot.field().type()) {
      case ID, TEXT -> out.writeString((String) value);
      case FLAG -> out.writeBoolean((Boolean) value);
      case WHOLE -> out.writeInt((Integer) value);
      case TIME -> out.writeLong(((Instant) value).toEpochMilli());
      case CHOICE -> out.writeEnum(slot.value().getEnumOrdinal(Field.word(value)));
      case LOAD, CAPACITY -> resources((Resources) value, out);
      case LABELS -> labels((Map<?, ?>) value, out);
      case NAMES -> names((List<?>) value, out);
      case SCRAPE -> scrape((List<?>) value, out);
      default -> throw new IllegalStateException(slot.field() + " goes by way of JSON");
    }
  }

  private static void names(List<?> names, Encoder out) throws IOException {
    out.writeArrayStart();
    out.setItemCount(names.size());
    for (Object name : names) {
      out.startItem();
      out.writeString((String) name);
    }
    out.writeArrayEnd();
  }

  private static void labels(Map<?, ?> labels, Encoder out) throws IOException {
    out.writeMapStart();
    out.setItemCount(labels.size());
    for (Map.Entry<?, ?> label : new TreeMap<>(labels).entrySet()) {
      out.startItem();
      out.writeString((String) label.getKey());
      out.writeString((String) label.getValue());
    }
    out.writeMapEnd();
  }

  private static void scrape(List<?> loads, Encoder out) throws IOException {
    out.writeMapStart();
    out.setItemCount(loads.size());
    for (Object each : loads) {
      LoadChanged reading = (LoadChanged) each;
      out.startItem();
      out.writeString(reading.job());
      resources(reading.load(), out);
    }
    out.writeMapEnd();
  }

  private static void resources(Resources amounts, Encoder out) throws IOException {
    out.writeMapStart();
    out.setItemCount(amounts.size());
    for (int i = 0; i < amounts.size(); i++) {
      out.startItem();
      out.writeString(amounts.name(i));
      long thousandths = amounts.thousandths(i);
      if (thousandths % 1000 == 0) {
        out.writeIndex(EventLayout.LONG);
        out.writeLong(thousandths / 1000);
      } else if (thousandths < Amount.EXACT_AS_DOUBLE) {
        out.writeIndex(EventLayout.DOUBLE);
        out.writeDouble(thousandths / 1000.0);
      } else {
        out.writeIndex(EventLayout.STRING);
        out.writeString(Resources.format(thousandths));
      }
    }
    out.writeMapEnd();
  }
}
