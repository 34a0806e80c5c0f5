package dev.minmove.connect.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.proxmox.ProxmoxApi.ProxmoxReply;
import dev.minmove.format.Text;
import dev.minmove.format.platform.proxmox.ProxmoxGuest;
import java.util.Set;

/** Looks where a guest is. A job's id is only compared, and never becomes part of a request. */
final class GuestFinder {
  private static final Set<String> MIGRATIONS = Set.of("qmigrate", "vzmigrate", "hamigrate");

  private final ProxmoxApi api;

  GuestFinder(ProxmoxApi api) {
    this.api = api;
  }

  ProxmoxGuest require(String job) throws InterruptedException {
    for (JsonNode row : api.get("/cluster/resources?type=vm").rows()) {
      ProxmoxGuest guest = ProxmoxGuest.of(row);
      if (guest != null && guest.id().equals(job)) {
        return guest;
      }
    }
    throw new PlatformException(
        "Proxmox lists no guest with the vmid "
            + Text.quote(job)
            + ", or the token lacks VM.Audit on it");
  }

  /** A migration takes its lock late: a container, for one, is shut down first. */
  boolean hasMigrationTask(String node, String job) throws InterruptedException {
    ProxmoxReply tasks = api.get(ProxmoxApi.nodePath(node) + "/tasks?source=active&limit=1000");
    return !tasks.isUnsupported()
        && tasks
            .rows()
            .valueStream()
            .anyMatch(
                task ->
                    MIGRATIONS.contains(task.path("type").asText())
                        && task.path("id").asText().equals(job)
                        && !task.has("endtime"));
  }
}
