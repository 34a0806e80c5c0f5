package dev.minmove.format.platform.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The HA manager's rules, and the groups that older clusters have in their place. */
final class HaRules {
  /** Guests that share a node, or never do. */
  record GuestAffinity(String name, boolean together, List<String> guests) {}

  /**
   * Nodes with their priorities.
   *
   * @param failsBack whether the manager takes a guest back to the best node that is available
   */
  private record NodeAffinity(Map<String, Integer> priorities, boolean strict, boolean failsBack) {}

  private final Map<String, NodeAffinity> nodeRules = new HashMap<>();
  private final Map<String, NodeAffinity> groups = new HashMap<>();
  private final Map<String, JsonNode> resources = new HashMap<>();
  private final Map<String, GuestAffinity> guestRules = new TreeMap<>();
  private final List<String> underUnknownRules = new ArrayList<>();
  private boolean listed;

  /** Returns the id in {@code vm:100} or {@code ct:100}. */
  static String guestId(String resource) {
    return resource.substring(resource.indexOf(':') + 1);
  }

  /** Returns false for a row that is none of the HA manager's. */
  boolean add(JsonNode row) {
    if (row.has("rule")) {
      // The manager ignores a rule that is switched off or contradicts another.
      if (!ProxmoxCluster.isSet(row.path("disable")) && row.path("errors").isEmpty()) {
        addRule(row);
      }
    } else if (row.has("sid")) {
      resources.put(guestId(row.path("sid").asText()), row);
    } else if (row.has("group") && row.has("nodes")) {
      boolean failsBack = !ProxmoxCluster.isSet(row.path("nofailback"));
      groups.put(row.path("group").asText(), affinity(row, "restricted", failsBack));
    } else {
      return false;
    }
    listed = true;
    return true;
  }

  private void addRule(JsonNode rule) {
    List<String> guests = split(rule.path("resources")).stream().map(HaRules::guestId).toList();
    String name = rule.path("rule").asText();
    switch (rule.path("type").asText() + " " + rule.path("affinity").asText("positive")) {
      case "node-affinity positive" ->
          guests.forEach(guest -> nodeRules.put(guest, affinity(rule, "strict", true)));
      case "resource-affinity positive" ->
          guestRules.put(name, new GuestAffinity(name, true, guests));
      case "resource-affinity negative" ->
          guestRules.put(name, new GuestAffinity(name, false, guests));
      default -> underUnknownRules.addAll(guests);
    }
  }

  private static NodeAffinity affinity(JsonNode row, String strictFlag, boolean failsBack) {
    Map<String, Integer> priorities = new TreeMap<>();
    for (String node : split(row.path("nodes"))) {
      String[] parts = node.split(":", 2);
      boolean ranked = parts.length > 1 && parts[1].matches("\\d{1,9}");
      priorities.put(parts[0], ranked ? Integer.parseInt(parts[1]) : 0);
    }
    return new NodeAffinity(priorities, ProxmoxCluster.isSet(row.path(strictFlag)), failsBack);
  }

  private static List<String> split(JsonNode list) {
    return Arrays.stream(list.asText().split("[,;\\s]+")).filter(each -> !each.isEmpty()).toList();
  }

  /** Returns whether any of the manager's listings has been seen. */
  boolean areListed() {
    return listed;
  }

  Collection<GuestAffinity> guestRules() {
    return guestRules.values();
  }

  /** Returns whether a guest has a rule of a later version, or a group that is not listed. */
  boolean hasUnknownRule(String guest) {
    JsonNode resource = resources.get(guest);
    return underUnknownRules.contains(guest)
        || (resource != null && resource.has("group") && affinityOf(guest) == null);
  }

  /**
   * Returns the nodes on which the manager would leave a guest, or null for all. Even a mere
   * preference counts, since the manager would undo a move against it.
   */
  @Nullable List<String> nodesFor(ProxmoxGuest guest, Set<String> available) {
    NodeAffinity affinity = affinityOf(guest.id());
    if (affinity == null) {
      return null;
    }
    JsonNode resource = resources.get(guest.id());
    boolean failsBack =
        affinity.failsBack
            && (resource == null
                || !resource.has("failback")
                || ProxmoxCluster.isSet(resource.path("failback")));
    Map<String, Integer> usable = new TreeMap<>(affinity.priorities);
    usable.keySet().retainAll(available);
    if (!failsBack || usable.isEmpty()) {
      return affinity.strict ? List.copyOf(affinity.priorities.keySet()) : null;
    }
    int best = usable.values().stream().mapToInt(priority -> priority).max().orElseThrow();
    usable.values().removeIf(priority -> priority < best);
    List<String> nodes = new ArrayList<>(usable.keySet());
    if (!affinity.strict || affinity.priorities.containsKey(guest.node())) {
      nodes.add(guest.node());
    }
    return nodes;
  }

  private @Nullable NodeAffinity affinityOf(String guest) {
    JsonNode resource = resources.get(guest);
    return nodeRules.getOrDefault(
        guest, resource == null ? null : groups.get(resource.path("group").asText()));
  }
}
