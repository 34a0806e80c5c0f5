package dev.minmove.format.csv;

import dev.minmove.format.value.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a column holds. Every column without a role of its own is a resource. */
enum Role {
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

  private static final Map<String, Role> BY_HEADING = new HashMap<>();

  /** The usual heading of each role. */
  static final List<String> HEADINGS = new ArrayList<>();

  static {
    for (Role role : values()) {
      role.headings.forEach(heading -> BY_HEADING.put(Words.fold(heading), role));
      role.headings.stream().limit(1).forEach(HEADINGS::add);
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> headings;

  Role(String... headings) {
    this.headings = List.of(headings);
  }

  static Role of(String heading) {
    return BY_HEADING.getOrDefault(Words.fold(heading), RESOURCE);
  }

  boolean namesRows() {
    return this == ID || this == SERVER || this == JOB;
  }
}
