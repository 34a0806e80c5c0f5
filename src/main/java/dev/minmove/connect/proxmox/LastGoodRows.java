package dev.minmove.connect.proxmox;

import dev.minmove.format.platform.proxmox.ProxmoxCluster;
import dev.minmove.format.platform.proxmox.ProxmoxGuest;
import dev.minmove.format.platform.proxmox.ProxmoxNode;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Bridges the gaps in a cluster's statistics with what the last look showed, so that no node or
 * guest seems to vanish, or to use nothing, for a moment.
 */
final class LastGoodRows {
  private Map<String, ProxmoxNode> nodes = Map.of();
  private Map<String, ProxmoxGuest> guests = Map.of();
  private Set<String> seenStopped = Set.of();

  /** Fills the gaps in a new look, and remembers it. */
  void mend(ProxmoxCluster cluster) {
    Set<String> stopped = new HashSet<>();
    cluster.nodes().replaceAll((name, node) -> mend(node));
    cluster.guests().replaceAll((id, guest) -> mend(guest, stopped));
    nodes = Map.copyOf(cluster.nodes());
    guests = Map.copyOf(cluster.guests());
    seenStopped = stopped;
  }

  private ProxmoxNode mend(ProxmoxNode node) {
    ProxmoxNode last = nodes.get(node.name());
    return last == null || node.usage().hasSizes()
        ? node
        : new ProxmoxNode(node.name(), node.online(), node.inMaintenance(), last.usage());
  }

  private ProxmoxGuest mend(ProxmoxGuest guest, Set<String> stopped) {
    ProxmoxGuest last = guests.get(guest.id());
    if (last == null || last.isStopped()) {
      return guest;
    }
    if (guest.isMigrating() && last.isRunning()) {
      // Pinning it for its lock would withdraw the very plan that is moving it.
      return guest.withFigures(last.name(), last.status(), last.usage()).atRest();
    }
    if (guest.isUnknown()) {
      return guest.withFigures(last.name(), "unknown", last.usage());
    }
    if (guest.isStopped()) {
      // A container that has just arrived, or a guest that restarts, still needs its room.
      stopped.add(guest.id());
      return seenStopped.contains(guest.id())
          ? guest
          : guest.withFigures(last.name(), last.status(), last.usage());
    }
    return guest.usage().hasReading()
        ? guest
        : guest.withFigures(guest.name(), guest.status(), last.usage());
  }
}
