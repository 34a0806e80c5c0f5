package dev.minmove.format.avro;

import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.ValueType;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;

/** A committed version of Event.avsc, with the declaration that each of its fields stands for. */
final class EventLayout {
  // The branches of an optional field.
  static final int ABSENT = 0;
  static final int PRESENT = 1;

  // The branches of an amount.
  static final int LONG = 0;
  static final int DOUBLE = 1;
  static final int STRING = 2;

  private static final Set<ValueType> DIRECT =
      EnumSet.of(
          ValueType.ID,
          ValueType.TEXT,
          ValueType.FLAG,
          ValueType.WHOLE,
          ValueType.TIME,
          ValueType.CHOICE,
          ValueType.LOAD,
          ValueType.CAPACITY,
          ValueType.LABELS,
          ValueType.SCRAPE,
          ValueType.NAMES);

  /** Oldest first. Each version of JournalEntry.avsc holds the event of the same number. */
  static final List<EventLayout> VERSIONS =
      Schemas.EVENT.versions().stream().map(EventLayout::new).toList();

  /** Those that the first version lacks. */
  static final List<Field<?>> LATER_FIELDS =
      EventFields.ALL.stream().filter(field -> !VERSIONS.get(0).fields.contains(field)).toList();

  static final Schema ORIGIN = Schemas.JOURNAL_ENTRY.schema().getField("origin").schema();

  /**
   * One field of the schema.
   *
   * @param value the schema of its value, where it has one
   * @param direct whether it is of a type that frequent events have; the rest go by way of JSON
   */
  record Slot(Field<?> field, Schema.Field avro, boolean optional, Schema value, boolean direct) {}

  private final Slot[] slots;
  private final Set<Field<?>> fields = new HashSet<>();
  private final Set<EventType> types = EnumSet.noneOf(EventType.class);

  private EventLayout(Schema schema) {
    slots = schema.getFields().stream().map(EventLayout::slot).toArray(Slot[]::new);
    Arrays.stream(slots).forEach(slot -> fields.add(slot.field()));

    for (EventType type : EventType.values()) {
      if (schema.getField("type").schema().hasEnumSymbol(type.wireName())) {
        types.add(type);
      }
    }
  }

  private static Slot slot(Schema.Field avro) {
    Field<?> field =
        EventFields.ALL.stream()
            .filter(each -> each.name().equals(AvroTrees.jsonName(avro)))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException(avro.name() + " is not declared"));
    Schema type = avro.schema();
    return new Slot(
        field,
        avro,
        type.isUnion(),
        type.isUnion() ? type.getTypes().get(PRESENT) : type,
        DIRECT.contains(field.type()));
  }

  /** Returns the schema's fields in order. The array is shared. */
  Slot[] slots() {
    return slots;
  }

  /** Returns whether this version has the type and every field of an event. */
  boolean holds(FieldValues flat) {
    for (int i = 0; i < flat.size(); i++) {
      if (!fields.contains(flat.field(i))) {
        return false;
      }
    }
    return types.contains(flat.get(EventFields.TYPE));
  }
}
