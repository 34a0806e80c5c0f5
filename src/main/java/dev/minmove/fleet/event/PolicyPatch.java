package dev.minmove.fleet.event;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Fields of a fleet's policy to change, in the order of {@link Policy#FIELDS}. */
public record PolicyPatch(Map<Field<?>, Object> values) {
  /** Changes nothing. */
  public static final PolicyPatch NONE = new PolicyPatch(Map.of());

  /** Returns the patch of those given fields that are the policy's. */
  public static PolicyPatch of(FieldValues given) {
    Map<Field<?>, Object> values = new LinkedHashMap<>();
    for (Field<?> field : Policy.FIELDS) {
      Object value = given.get(field);
      if (value != null) {
        values.put(field, value);
      }
    }
    return new PolicyPatch(Collections.unmodifiableMap(values));
  }
}
