package dev.minmove.format.draft;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.format.InputException;
import dev.minmove.solver.Resources;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes an event of the fields that a reader has found. */
public final class EventDraft {
  private EventDraft() {}

  /**
   * Returns the event, if it has every field that its type needs and none of another type.
   *
   * @param source with {@code line}, the place of a fault
   */
  public static Event build(FieldValues flat, @Nullable String source, long line) {
    EventType type = flat.get(EventFields.TYPE);
    if (type == null) {
      throw new InputException("is missing; every event needs one, such as LoadChanged")
          .at(source, line, "type");
    }
    if (flat.get(EventFields.FLEET) == null) {
      throw new InputException("is missing; every event names its fleet").at(source, line, "fleet");
    }
    List<Field<?>> required = EventFields.requiredBy(type);
    for (int i = 0; i < required.size(); i++) {
      Field<?> field = required.get(i);
      Object value = flat.get(field);
      if (value == null || (value instanceof Resources amounts && amounts.size() == 0)) {
        throw new InputException("is missing or empty; " + type.wireName() + " needs it")
            .at(source, line, field.name());
      }
    }
    List<Field<?>> own = EventFields.of(type);
    for (int i = 0; i < flat.size(); i++) {
      Field<?> field = flat.field(i);
      if (!own.contains(field) && !EventFields.COMMON.contains(field)) {
        throw Policy.FIELDS.contains(field)
            ? new InputException("is " + type.wireName() + ", but policy fields need a PolicySet")
                .at(source, line, "type")
            : new InputException(
                    "is no part of " + type.wireName() + "; remove it or change the type")
                .at(source, line, field.name());
      }
    }
    return EventFields.assemble(flat);
  }

  /**
   * Turns a reading of which every amount was missing into an empty scrape, which keeps its batch
   * and time.
   */
  public static FieldValues withoutEmptyReading(FieldValues flat) {
    if (flat.get(EventFields.TYPE) != EventType.LOAD_CHANGED
        || !Resources.NONE.equals(flat.get(InventoryFields.LOAD))) {
      return flat;
    }
    FieldValues scrape = new FieldValues();
    EventFields.COMMON.forEach(field -> scrape.put(field, flat.get(field)));
    return scrape.put(EventFields.TYPE, EventType.LOADS_CHANGED).put(EventFields.LOADS, List.of());
  }

  /** Returns an event unchanged, unless it breaks a limit that holds for every fleet. */
  public static Event withinLimits(Event event) {
    Optional<String> fault = EventCheck.findFault(event);
    if (fault.isPresent()) {
      throw new InputException(fault.get());
    }
    return event;
  }
}
