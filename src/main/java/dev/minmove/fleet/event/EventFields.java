package dev.minmove.fleet.event;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.fleet.event.field.ValueType;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The fields of events. On the wire, those of every type lie side by side. */
public final class EventFields {
  public static final Field<String> FLEET = InventoryFields.id("fleet", "The fleet concerned.");
  public static final Field<EventType> TYPE =
      new Field<EventType>("type", ValueType.CHOICE, "What happened.").among(EventType.values());
  public static final Field<Instant> TIME =
      new Field<>("time", ValueType.TIME, "When it was observed; by default, on arrival.");
  public static final Field<String> ID =
      InventoryFields.id("id", "An event that repeats a recent id is dropped as a retry.");
  public static final Field<Boolean> MORE =
      new Field<Boolean>("more", ValueType.FLAG, "Opens or continues a batch: do not plan yet.")
          .byDefault(false);

  public static final Field<String> SOURCE =
      InventoryFields.id("source", "The producer. A batch belongs to its source.");

  public static final Field<List<Change.LoadChanged>> LOADS =
      new Field<>("loads", ValueType.SCRAPE, "From job to load: one whole scrape.");

  /** Those that an event of any type may have. */
  public static final List<Field<?>> COMMON = List.of(FLEET, TYPE, TIME, ID, MORE, SOURCE);

  public static final List<Field<?>> ALL =
      InventoryFields.join(
          COMMON,
          List.of(InventoryFields.SERVER),
          InventoryFields.OF_SERVERS,
          List.of(InventoryFields.JOB),
          InventoryFields.OF_JOBS,
          List.of(InventoryFields.GROUP),
          InventoryFields.OF_GROUPS,
          List.of(
              new Field<>(
                  "since", ValueType.TIME, "What has not been set from this time on is removed."),
              new Field<>(
                  "force",
                  ValueType.FLAG,
                  "Whether that may be every server, or most of the jobs."),
              LOADS,
              InventoryFields.id("plan", "The plan's id.").atMost(Limits.MAX_PLAN_ID_LENGTH)),
          Policy.FIELDS);

  private static final Map<EventType, Form<? extends Change>> FORMS =
      new EnumMap<>(EventType.class);

  static {
    for (EventType type : EventType.values()) {
      if (type != EventType.POLICY_SET) {
        FORMS.put(type, new Form<>(type.record(), type.wireName(), type.required(), ALL));
      }
    }
  }

  private EventFields() {}

  static Form<? extends Change> form(EventType type) {
    return requireNonNull(FORMS.get(type));
  }

  /** Returns the fields that belong to a type, beside the common ones. */
  public static List<Field<?>> of(EventType type) {
    return type == EventType.POLICY_SET ? Policy.FIELDS : form(type).fields();
  }

  /** Returns those of them that must be given. */
  public static List<Field<?>> requiredBy(EventType type) {
    return type == EventType.POLICY_SET ? List.of() : form(type).required();
  }

  /** Returns the common fields that an event has ahead of its change. */
  static FieldValues envelope(Event event) {
    FieldValues flat = new FieldValues();
    flat.put(FLEET, event.fleet()).put(TIME, event.time()).put(TYPE, event.change().type());
    return flat.put(ID, event.id()).put(SOURCE, event.source());
  }

  /** Lays an event out flat, without the fields that are absent. */
  public static FieldValues flatten(Event event) {
    Change change = event.change();
    FieldValues flat = envelope(event);
    if (change instanceof Change.PolicySet set) {
      set.patch().values().forEach(flat::put);
    } else {
      form(change.type()).putInto(flat, change);
    }
    return flat.put(MORE, event.more() ? true : null);
  }

  /** Returns the event that these fields make up. None that is required may be absent. */
  public static Event assemble(FieldValues flat) {
    EventType type = requireNonNull(flat.get(TYPE));
    return new Event(
        requireNonNull(flat.get(FLEET)),
        flat.get(TIME),
        flat.get(ID),
        Boolean.TRUE.equals(flat.get(MORE)),
        type == EventType.POLICY_SET
            ? new Change.PolicySet(PolicyPatch.of(flat))
            : form(type).patch(flat),
        flat.get(SOURCE));
  }
}
