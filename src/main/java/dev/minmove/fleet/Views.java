package dev.minmove.fleet;

import dev.minmove.fleet.inventory.Health;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.planning.Planner;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.fleet.view.FleetView;
import dev.minmove.fleet.view.ServerView;
import java.util.ArrayList;
import java.util.List;

/** Takes pictures of a fleet, and changes nothing. */
record Views(FleetContext context, Inventory inventory, Lifecycle lifecycle, Planner planner) {
  FleetSummary summary(long offset, boolean batchOpen) {
    Health health = inventory.health();
    return new FleetSummary(
        context.fleet(),
        context.clock().instant(),
        offset,
        inventory.knownServers(),
        inventory.jobs().size(),
        health.overloadedServers(),
        health.serversToEmpty(),
        health.unplacedJobs(),
        health.needs(),
        lifecycle.views().activeId(),
        lifecycle.views().activeSince(),
        lifecycle.moves().openCount(),
        lifecycle.views().awaitingId(),
        batchOpen);
  }

  FleetView view(FleetSummary summary) {
    List<ServerView> servers = new ArrayList<>();
    for (ServerEntry server : inventory.servers()) {
      if (server.isKnown()) {
        long heldUntil = inventory.health().heldUntil(server);
        servers.add(
            new ServerView(
                server.server(),
                server.now().jobs(),
                server.now().load().exact(),
                server.after().load().exact(),
                inventory.health().isOverloaded(server),
                heldUntil == FleetClock.NEVER ? null : context.clock().instantOf(heldUntil)));
      }
    }
    return new FleetView(
        summary,
        context.policy(),
        List.copyOf(servers),
        lifecycle.views().published(),
        lifecycle.views().proposal(),
        planner.unresolved(),
        planner.advisor().scaleOut(),
        planner.advisor().scaleIn());
  }
}
