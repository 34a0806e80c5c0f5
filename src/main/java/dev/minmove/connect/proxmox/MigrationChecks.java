package dev.minmove.connect.proxmox;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.proxmox.ProxmoxApi.ProxmoxReply;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.proxmox.MigrationCheck;
import dev.minmove.format.platform.proxmox.ProxmoxCluster;
import dev.minmove.format.platform.proxmox.ProxmoxGuest;
import dev.minmove.format.platform.proxmox.ProxmoxNode;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Asks what ties each machine to nodes: devices, CD images and storages. That takes a request for
 * each, so the answers are kept, and only a few old ones are renewed at each look.
 */
final class MigrationChecks {
  private static final int RENEWED_PER_LOOK = 10;

  /** What is not asked within this time waits, pinned, for the next look. */
  private static final Duration TIME_PER_LOOK = Duration.ofSeconds(20);

  private static final MigrationCheck UNANSWERED =
      MigrationCheck.blockedBy("about whose devices and disks Proxmox has not answered yet");

  private record KeptCheck(MigrationCheck check, boolean forbidden, long look) {}

  private final ProxmoxApi api;
  private final Map<String, KeptCheck> kept = new HashMap<>();
  private long looks;

  MigrationChecks(ProxmoxApi api) {
    this.api = api;
  }

  void addTo(ProxmoxCluster cluster, ConversionNotes notes) throws InterruptedException {
    List<ProxmoxGuest> machines =
        cluster.guests().values().stream()
            .filter(guest -> guest.isRunning() && !guest.isContainer())
            .sorted(Comparator.comparingLong(this::lastAsked))
            .toList();
    kept.keySet().retainAll(new HashSet<>(machines.stream().map(ProxmoxGuest::id).toList()));
    renew(machines, cluster);
    for (ProxmoxGuest machine : machines) {
      KeptCheck answer = kept.get(machine.id());
      cluster.checks().put(machine.id(), answer == null ? UNANSWERED : answer.check);
    }
    if (kept.values().stream().anyMatch(KeptCheck::forbidden)) {
      notes.remark(
          "the token lacks VM.Migrate, without which Proxmox does not say which machines have"
              + " local devices or storages; a plan may name one that cannot move");
    }
  }

  private long lastAsked(ProxmoxGuest guest) {
    KeptCheck answer = kept.get(guest.id());
    return answer == null ? 0 : answer.look;
  }

  private void renew(List<ProxmoxGuest> machines, ProxmoxCluster cluster)
      throws InterruptedException {
    looks++;
    long start = System.nanoTime();
    int renewed = 0;
    Set<String> silentNodes = new HashSet<>();
    for (ProxmoxGuest machine : machines) {
      ProxmoxNode node = cluster.nodes().get(machine.node());
      if (node == null
          || !node.online()
          || silentNodes.contains(node.name())
          || !machine.lock().isEmpty()) {
        continue;
      }
      if (System.nanoTime() - start > TIME_PER_LOOK.toNanos()
          || (kept.containsKey(machine.id()) && ++renewed > RENEWED_PER_LOOK)) {
        return;
      }
      try {
        ask(machine);
      } catch (PlatformException noAnswer) {
        silentNodes.add(node.name());
      }
    }
  }

  /** A guest that has just been locked, or has moved, gives an error: its last answer stands. */
  private void ask(ProxmoxGuest machine) throws InterruptedException {
    ProxmoxReply reply = api.get(ProxmoxApi.migratePath(machine));
    KeptCheck last = kept.get(machine.id());
    if (reply.isOk()) {
      kept.put(machine.id(), new KeptCheck(MigrationCheck.of(reply.data()), false, looks));
    } else if (reply.isForbidden() || reply.isUnsupported()) {
      kept.put(machine.id(), new KeptCheck(MigrationCheck.UNASKED, reply.isForbidden(), looks));
    } else if (last != null) {
      kept.put(machine.id(), new KeptCheck(last.check, last.forbidden, looks));
    }
  }
}
