package dev.minmove.format.platform.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What Proxmox answers when it is asked whether a guest could migrate.
 *
 * @param obstacle why it can go nowhere, as a note words it; null if it can
 * @param unequipped the nodes that lack a storage or a device of the guest
 * @param barred the nodes that HA rules keep it from at the moment
 * @param partners the ids of the guests that the HA manager moves along with it
 */
public record MigrationCheck(
    @Nullable String obstacle,
    List<String> unequipped,
    List<String> barred,
    List<String> partners,
    boolean hasLocalDisks) {
  /** Stands for the answer of a version, or to a token, that gives none. */
  public static final MigrationCheck UNASKED = blockedBy(null);

  public static MigrationCheck blockedBy(@Nullable String obstacle) {
    return new MigrationCheck(obstacle, List.of(), List.of(), List.of(), false);
  }

  /** Reads the answer to a GET of {@code migrate}. Containers spell its keys with hyphens. */
  public static MigrationCheck of(JsonNode answer) {
    List<String> unequipped = new ArrayList<>();
    List<String> barred = new ArrayList<>();
    for (String key : List.of("not_allowed_nodes", "not-allowed-nodes")) {
      for (Map.Entry<String, JsonNode> node : answer.path(key).properties()) {
        node.getValue()
            .forEachEntry(
                (cause, things) -> {
                  if (!things.isEmpty()) {
                    (cause.equals("blocking-ha-resources") ? barred : unequipped)
                        .add(node.getKey());
                  }
                });
      }
    }
    return new MigrationCheck(
        obstacle(answer),
        unequipped,
        barred,
        answer
            .path("dependent-ha-resources")
            .valueStream()
            .map(id -> HaRules.guestId(id.asText()))
            .toList(),
        !answer.path("local_disks").isEmpty());
  }

  private static @Nullable String obstacle(JsonNode answer) {
    JsonNode mapped = answer.path("mapped-resource-info");
    if (!answer.path("local_resources").isEmpty()
        || mapped.size() < answer.path("mapped-resources").size()
        || mapped
            .valueStream()
            .anyMatch(each -> !ProxmoxCluster.isSet(each.path("live-migration")))) {
      return "with a device of its host";
    }
    for (JsonNode disk : answer.path("local_disks")) {
      if (ProxmoxCluster.isSet(disk.path("cdrom"))
          && !disk.path("volid").asText().contains("cloudinit")) {
        return "with a CD image on local storage";
      }
    }
    return null;
  }
}
