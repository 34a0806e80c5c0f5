package dev.minmove.format.csv;

import dev.minmove.format.value.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a column holds. Every column without a role of its own is a resource. */
enum ColumnRole {
  ID("id", "name"),
  SERVER("server", "serverId", "serverName", "host", "node"),
  JOB("job", "jobId", "jobName"),
  STATE("state", "status"),
  LABELS("labels"),
  PINNED("pinned"),
  MOVE_COST("moveCost"),
  ANTI_AFFINITY("antiAffinity"),
  REQUIRES("requires"),
  TIME("time", "timestamp"),
  FLEET("fleet"),
  RESOURCE;

  private static final Map<String, ColumnRole> BY_HEADING = new HashMap<>();

  /** The usual heading of each role. */
  static final List<String> HEADINGS = new ArrayList<>();

  static {
    for (ColumnRole role : values()) {
      role.headings.forEach(heading -> BY_HEADING.put(Vocabulary.fold(heading), role));
      role.headings.stream().limit(1).forEach(HEADINGS::add);
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> headings;

  ColumnRole(String... headings) {
    this.headings = List.of(headings);
  }

  static ColumnRole of(String heading) {
    return BY_HEADING.getOrDefault(Vocabulary.fold(heading), RESOURCE);
  }

  boolean namesRows() {
    return this == ID || this == SERVER || this == JOB;
  }
}
