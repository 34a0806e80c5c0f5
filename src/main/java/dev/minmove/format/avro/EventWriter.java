package dev.minmove.format.avro;

import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.format.value.Amount;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Encodes events and journal entries. Equal values give equal bytes. */
public final class EventWriter {
  private EventWriter() {}

  public static void write(JournalEntry entry, Encoder out) throws IOException {
    out.writeLong(entry.arrival().toEpochMilli());
    out.writeEnum(EventLayout.ORIGIN.getEnumOrdinal(entry.origin().name()));
    out.writeBoolean(entry.backlog());
    write(entry.event(), out);
  }

  public static void write(Event event, Encoder out) throws IOException {
    EventDraft flat = EventDraft.of(event);
    out.writeString(event.fleet());
    out.writeEnum(EventLayout.TYPE.getEnumOrdinal(event.change().type().wireName()));
    if (present(flat.time, out)) {
      out.writeLong(flat.time.toEpochMilli());
    }
    text(flat.id, out);
    out.writeBoolean(flat.more);
    text(flat.server, out);
    if (present(flat.capacity, out)) {
      resources(flat.capacity, out);
    }
    if (present(flat.state, out)) {
      out.writeEnum(EventLayout.STATE.getEnumOrdinal(flat.state.name()));
    }
    labels(flat.labels, out);
    text(flat.job, out);
    if (present(flat.load, out)) {
      resources(flat.load, out);
    }
    if (present(flat.pinned, out)) {
      out.writeBoolean(flat.pinned);
    }
    if (present(flat.moveCost, out)) {
      out.writeInt(flat.moveCost);
    }
    text(flat.antiAffinity, out);
    labels(flat.requires, out);
    if (present(flat.loads, out)) {
      loads(flat.loads, out);
    }
    text(flat.plan, out);
    policy(flat.policy, out);
  }

  /** Tells NullAway what a method's result says about its arguments. */
  private @interface Contract {
    String value();
  }

  @Contract("null, _ -> false")
  private static boolean present(@Nullable Object value, Encoder out) throws IOException {
    out.writeIndex(value == null ? EventLayout.ABSENT : EventLayout.PRESENT);
    return value != null;
  }

  private static void text(@Nullable String text, Encoder out) throws IOException {
    if (present(text, out)) {
      out.writeString(text);
    }
  }

  private static void labels(@Nullable Map<String, String> labels, Encoder out) throws IOException {
    if (present(labels, out)) {
      out.writeMapStart();
      out.setItemCount(labels.size());
      for (Map.Entry<String, String> label : new TreeMap<>(labels).entrySet()) {
        out.startItem();
        out.writeString(label.getKey());
        out.writeString(label.getValue());
      }
      out.writeMapEnd();
    }
  }

  private static void loads(List<LoadChanged> loads, Encoder out) throws IOException {
    out.writeMapStart();
    out.setItemCount(loads.size());
    for (LoadChanged reading : loads) {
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

  private static void policy(@Nullable PolicyPatch policy, Encoder out) throws IOException {
    if (policy != null) {
      AvroTrees.writeFields(
          EventLayout.POLICY_FIELDS, Json.tree(json -> PolicyJson.write(json, policy)), out);
      return;
    }
    for (int i = 0; i < EventLayout.POLICY_FIELDS.size(); i++) {
      out.writeIndex(EventLayout.ABSENT);
    }
  }
}
