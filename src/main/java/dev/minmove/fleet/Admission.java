package dev.minmove.fleet;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.solver.Group;
import dev.minmove.solver.Resources;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds an event to the limits before any of it is applied, so that it counts whole or not at all.
 */
final class Admission {
  private final Inventory inventory;
  private final MoveCommitments moves;

  Admission(Inventory inventory, MoveCommitments moves) {
    this.moves = moves;
    this.inventory = inventory;
  }

  /** Returns why an event cannot be applied, or nothing if it can. */
  Optional<String> findFault(Event event, Sighting sighting) {
    Optional<String> fault = EventCheck.findFault(event);
    if (fault.isEmpty() && event.change() instanceof Change.UnseenRemoved sweep) {
      return Optional.ofNullable(new UnseenEntries(inventory, moves, sweep, sighting).findFault());
    }
    return fault
        .or(() -> Optional.ofNullable(growth(event.change())))
        .or(() -> Optional.ofNullable(groupFault(event.change())));
  }

  private @Nullable String groupFault(Change change) {
    if (change instanceof Change.GroupSet set) {
      String excess = excessOfGroups(List.of(set.group()));
      return excess != null ? excess : faultOfRules(set);
    }
    if (!(change instanceof Change.JobSet set) || set.groups() == null) {
      return null;
    }
    JobEntry job = inventory.job(set.job());
    for (String id : set.groups()) {
      GroupEntry group = inventory.groups().find(id);
      if (group != null
          && group.members().size() >= Limits.MAX_GROUP_MEMBERS
          && (job == null || !group.members().contains(job))) {
        return "group "
            + id
            + " would exceed the limit of "
            + Limits.MAX_GROUP_MEMBERS
            + " members";
      }
    }
    return excessOfGroups(set.groups());
  }

  private @Nullable String excessOfGroups(List<String> ids) {
    List<String> fresh =
        ids.stream().filter(id -> inventory.groups().find(id) == null).distinct().toList();
    return inventory.groups().all().size() + fresh.size() <= Limits.MAX_GROUPS
        ? null
        : "group " + fresh.get(0) + " would exceed the limit of " + Limits.MAX_GROUPS + " groups";
  }

  /** A fleet without servers takes any label, so that its groups may come first. */
  private @Nullable String faultOfRules(Change.GroupSet set) {
    GroupEntry entry = inventory.groups().find(set.group());
    Group before = entry == null ? new Group(set.group()) : entry.group();
    try {
      return set.applyTo(before).maxPer().keySet().stream()
          .filter(
              label ->
                  !before.maxPer().containsKey(label)
                      && inventory.knownServers() > 0
                      && !anyServerHas(label))
          .findFirst()
          .map(
              label ->
                  "group "
                      + set.group()
                      + " has maxPer on the label '"
                      + label
                      + "', which no server has; check the spelling, or label the servers first")
          .orElse(null);
    } catch (IllegalArgumentException e) {
      return e.getMessage();
    }
  }

  private boolean anyServerHas(String label) {
    for (ServerEntry server : inventory.servers()) {
      if (server.server().label(label) != null) {
        return true;
      }
    }
    return false;
  }

  private @Nullable String growth(Change change) {
    Set<String> resources = new HashSet<>();
    String server = null;
    if (change instanceof Change.LoadChanged reading) {
      collect(reading.load(), resources);
    } else if (change instanceof Change.LoadsChanged scrape) {
      scrape.loads().forEach(reading -> collect(reading.load(), resources));
    } else if (change instanceof Change.ServerSet set) {
      server = set.server();
      collect(set.capacity(), resources);
    } else if (change instanceof Change.JobSet set) {
      if (inventory.jobs().size() >= Limits.MAX_JOBS && inventory.job(set.job()) == null) {
        return "job " + set.job() + " would exceed the limit of " + Limits.MAX_JOBS + " jobs";
      }
      server = set.server();
      collect(set.load(), resources);
    }
    if (server != null
        && inventory.servers().size() >= Limits.MAX_SERVERS
        && inventory.server(server) == null) {
      return "server " + server + " would exceed the limit of " + Limits.MAX_SERVERS + " servers";
    }
    int names = inventory.resourceNames().size() + resources.size();
    return names <= Limits.MAX_RESOURCES
        ? null
        : "the fleet would have " + names + " resources; the limit is " + Limits.MAX_RESOURCES;
  }

  private void collect(@Nullable Resources amounts, Set<String> names) {
    if (amounts != null) {
      inventory.resourceNames().collectNew(amounts, names);
    }
  }
}
