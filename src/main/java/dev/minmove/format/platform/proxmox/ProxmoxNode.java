package dev.minmove.format.platform.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.solver.ServerState;

/** A node, as a row of {@code /cluster/resources}. */
public record ProxmoxNode(String name, boolean online, boolean inMaintenance, ProxmoxUsage usage) {
  static ProxmoxNode of(JsonNode row) {
    return new ProxmoxNode(
        row.path("node").asText(),
        row.path("status").asText().equals("online"),
        row.path("hastate").asText().equals("maintenance"),
        ProxmoxUsage.of(row));
  }

  /** A node that does not answer may still run its guests, so it is never taken to be down. */
  ServerState state() {
    if (!online) {
      return ServerState.CORDONED;
    }
    return inMaintenance ? ServerState.DRAINING : ServerState.ACTIVE;
  }
}
