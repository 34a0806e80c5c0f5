package dev.minmove.format.csv;

import dev.minmove.format.value.Vocabulary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a column holds, as far as its heading alone says. */
enum ColumnRole {
  ID("id", "vmid"),
  NAME("name"),
  SERVER("server", "serverId", "serverName", "host", "hostName", "node", "nodeName", "hypervisor"),
  JOB("job", "jobId", "jobName", "vm", "vmName", "virtualMachine", "guest", "pod"),
  ADDRESS("ip", "ipAddress", "address", "fqdn"),
  TIME("time", "timestamp"),
  FLEET("fleet"),
  /** A declared field, a resource, a label or a remark. */
  OTHER;

  private static final Map<String, ColumnRole> BY_HEADING = new HashMap<>();

  static {
    for (ColumnRole role : values()) {
      role.headings.forEach(heading -> BY_HEADING.put(Vocabulary.fold(heading), role));
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> headings;

  ColumnRole(String... headings) {
    this.headings = List.of(headings);
  }

  static ColumnRole of(String heading) {
    return BY_HEADING.getOrDefault(Vocabulary.fold(heading), OTHER);
  }

  boolean namesRows() {
    return compareTo(ADDRESS) <= 0;
  }
}
