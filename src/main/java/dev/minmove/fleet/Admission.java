package dev.minmove.fleet;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.solver.Resources;
import java.util.HashSet;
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
    return fault.isPresent() ? fault : Optional.ofNullable(growth(event.change()));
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
