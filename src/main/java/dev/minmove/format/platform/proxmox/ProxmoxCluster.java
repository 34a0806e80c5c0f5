package dev.minmove.format.platform.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What is known of a cluster. Rows of all its listings may be added in any order. */
public final class ProxmoxCluster {
  private final Map<String, ProxmoxNode> nodes = new TreeMap<>();
  private final Map<String, ProxmoxGuest> guests =
      new TreeMap<>(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()));
  private final Map<String, MigrationCheck> checks = new HashMap<>();
  private final Map<String, List<String>> replicas = new HashMap<>();
  private final HaRules haRules = new HaRules();
  private final List<String> oddRows = new ArrayList<>();

  /** Reads a flag, which Proxmox writes as 1. */
  static boolean isSet(JsonNode flag) {
    return ProxmoxGuest.whole(flag.asText()).equals("1") || flag.asText().equalsIgnoreCase("true");
  }

  /** Takes a row of the cluster's resources, HA rules, groups or resources, or replication jobs. */
  public void add(JsonNode row) {
    String type = row.path("type").asText();
    ProxmoxGuest guest = ProxmoxGuest.of(row);
    if (guest != null) {
      guests.put(guest.id(), guest);
    } else if (type.equals("node") && !row.path("node").asText().isBlank()) {
      ProxmoxNode node = ProxmoxNode.of(row);
      nodes.put(node.name(), node);
    } else if (row.has("guest") && row.has("target")) {
      replicas
          .computeIfAbsent(
              ProxmoxGuest.whole(row.path("guest").asText()), absent -> new ArrayList<>())
          .add(row.path("target").asText());
    } else if (!haRules.add(row)
        && (type.isEmpty() || type.equals("node") || ProxmoxGuest.isGuestType(type))) {
      oddRows.add(row.path("id").asText(row.path("name").asText("(no id)")));
    }
  }

  /** Returns the nodes by name. A feed may replace them with what it knows better. */
  public Map<String, ProxmoxNode> nodes() {
    return nodes;
  }

  /** Returns the guests by id. A feed may replace them with what it knows better. */
  public Map<String, ProxmoxGuest> guests() {
    return guests;
  }

  /** Returns what Proxmox has said about migrating each guest, for a feed to fill. */
  public Map<String, MigrationCheck> checks() {
    return checks;
  }

  /** Returns the nodes to which a guest's disks are replicated. */
  List<String> replicas(String guest) {
    return replicas.getOrDefault(guest, List.of());
  }

  HaRules haRules() {
    return haRules;
  }

  List<String> oddRows() {
    return oddRows;
  }
}
