package dev.minmove.fleet;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Health;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.planning.Planner;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.fleet.view.FleetView;
import dev.minmove.fleet.view.ServerView;
import java.time.Duration;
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
        batchOpen,
        planner.advisor().survival().losses(),
        inventory.groups().known(),
        inventory.groups().broken());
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
                heldUntil == FleetClock.NEVER ? null : context.clock().instantOf(heldUntil),
                !inventory.health().lacksCapacity(server)));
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
        planner.advisor().scaleIn(),
        planner.quiet().closedUntil(),
        planner.nextSearch(),
        planner.advisor().survival().answer(),
        inventory.groups().softBroken().stream().map(GroupEntry::id).toList());
  }

  List<String> restraints(String id) {
    JobEntry job = inventory.job(id);
    if (job == null) {
      return List.of();
    }
    List<String> sentences = new ArrayList<>();
    String lastResort = " it is moved only if nothing else repairs.";
    if (!job.hasLoad()) {
      sentences.add("It has no load yet, so it is not moved.");
    }
    if (lifecycle.moves().isFrozen(job)) {
      sentences.add("A withdrawn move of it may be under way, so it stays until that is reported.");
    }
    if (inventory.jobWarnings().isSilent(job)) {
      sentences.add(
          "It has had no reading for "
              + Phrases.duration(context.policy().silentAfter())
              + ", so"
              + lastResort);
    }
    long restsUntil = inventory.returns().restsUntil(job);
    if (restsUntil > context.now()) {
      sentences.add(
          "Something else put it back after a move. Until "
              + Phrases.time(context.clock().instantOf(restsUntil))
              + lastResort);
    }
    Duration cooldown = context.policy().jobCooldown();
    if (job.movedAfter(context.now() - cooldown.toMillis())) {
      sentences.add(
          "It was moved less than " + Phrases.duration(cooldown) + " ago, so" + lastResort);
    }
    planner
        .bansOf(job)
        .forEach(
            server ->
                sentences.add("Its move to " + server + " failed, and is not tried again yet."));
    ServerEntry server = job.server();
    if (server != null && inventory.health().lacksCapacity(server)) {
      sentences.add("The capacity of " + server.id() + " is not known, so load does not move it.");
    }
    return sentences;
  }
}
