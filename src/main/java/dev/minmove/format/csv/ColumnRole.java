package dev.minmove.format.csv;

import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.format.value.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a column holds. Every column without a role of its own is a resource. */
enum ColumnRole {
  ID("id", "name"),
  SERVER("server", "serverId", "serverName", "host", "node"),
  JOB("job", "jobId", "jobName"),
  TIME("time", "timestamp"),
  FLEET("fleet"),
  /** Another declared field of a server or job. */
  FIELD,
  RESOURCE;

  private static final Map<String, ColumnRole> BY_HEADING = new HashMap<>();

  private static final Map<String, Field<?>> FIELDS = new HashMap<>();

  /** The usual heading of each role and field. */
  static final List<String> HEADINGS = new ArrayList<>();

  static {
    for (ColumnRole role : values()) {
      role.headings.forEach(heading -> BY_HEADING.put(Vocabulary.fold(heading), role));
      role.headings.stream().limit(1).forEach(HEADINGS::add);
    }
    for (Form<?> form : List.of(InventoryFields.SERVER_FORM, InventoryFields.JOB_FORM)) {
      for (Field<?> field : form.fields()) {
        if (!form.required().contains(field) && of(field.name()) == RESOURCE) {
          HEADINGS.add(field.name());
          FIELDS.put(Vocabulary.fold(field.name()), field);
          field.headings().forEach(heading -> FIELDS.put(Vocabulary.fold(heading), field));
        }
      }
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> headings;

  ColumnRole(String... headings) {
    this.headings = List.of(headings);
  }

  static ColumnRole of(String heading) {
    return BY_HEADING.getOrDefault(
        Vocabulary.fold(heading), field(heading) == null ? RESOURCE : FIELD);
  }

  /** Returns the field of a heading whose role is {@link #FIELD}, or null. */
  static @Nullable Field<?> field(String heading) {
    return FIELDS.get(Vocabulary.fold(heading));
  }

  boolean namesRows() {
    return this == ID || this == SERVER || this == JOB;
  }
}
