package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Health;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.solver.ServerState;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds repairs back during quiet hours, but for servers that are down and jobs without a place.
 */
public final class QuietGate {
  private final FleetContext context;
  private final Inventory inventory;

  /** Whether a repair waits for the end of the quiet hours, and a notice has said so. */
  boolean deferred;

  QuietGate(FleetContext context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
  }

  boolean isClosed() {
    return !context.policy().quietHours().isEmpty() && isClosedAt(context.clock().instant());
  }

  boolean isClosedAt(Instant time) {
    return QuietTimes.includes(context.policy().quietHours(), time);
  }

  /**
   * Returns when the quiet hours that are now in force end; null if there are none, or they never
   * do.
   */
  public @Nullable Instant closedUntil() {
    return isClosed()
        ? QuietTimes.end(context.policy().quietHours(), context.clock().instant())
        : null;
  }

  /** Returns how many servers and jobs need a repair that may start now. */
  int needs() {
    Health health = inventory.health();
    return health.needs() > 0 && isClosed() ? health.urgentNeeds() : health.needs();
  }

  /** Returns the jobs that are not to move for now: those of the servers whose repair waits. */
  Set<JobEntry> heldJobs() {
    Set<JobEntry> held = new HashSet<>();
    if (isClosed()) {
      Set<ServerEntry> waiting = new HashSet<>(waitingServers());
      for (JobEntry job : inventory.jobs()) {
        if (waiting.contains(job.destination())) {
          held.add(job);
        }
      }
      Stream.concat(inventory.groups().needy().stream(), inventory.groups().softBroken().stream())
          .flatMap(group -> group.members().stream())
          .filter(
              job ->
                  job.destination() != null
                      && job.destination().server().state() != ServerState.DOWN)
          .forEach(held::add);
    }
    return held;
  }

  private List<ServerEntry> waitingServers() {
    return inventory.health().needyServers().stream()
        .filter(server -> server.server().state() != ServerState.DOWN)
        .toList();
  }

  /**
   * Returns whether a plan has a move that is not allowed to start in quiet hours for its own sake.
   */
  boolean bars(Plan plan) {
    return plan.repair().moves().stream()
        .anyMatch(
            move -> {
              ServerEntry source = inventory.server(move.from());
              return source != null && source.server().state() != ServerState.DOWN;
            });
  }

  /** Says once that a repair waits, and returns whether such a wait has just ended. */
  boolean update(Explanations explanations, DecisionInProgress deciding) {
    if (deferred && !isClosed()) {
      deferred = false;
      return true;
    }
    if (!deferred && needs() < inventory.health().needs()) {
      deferred = true;
      List<ServerEntry> servers = waitingServers();
      Instant end = closedUntil();
      String message =
          "A repair waits for quiet hours"
              + (end == null ? ", which never end" : " to end at " + Phrases.time(end))
              + ": "
              + (servers.isEmpty()
                  ? explanations.stateOfGroups()
                  : explanations.state(servers.get(0), servers.size() - 1))
              + ".";
      deciding
          .notice(NoticeType.REPAIR_DEFERRED, message)
          .servers(servers.stream().map(ServerEntry::id).toList())
          .send();
    }
    return false;
  }

  /** Returns when a repair that waits may start. */
  long nextTimer() {
    Instant end = deferred ? closedUntil() : null;
    return end == null
        ? FleetClock.NEVER
        : context.now() + (end.toEpochMilli() - context.clock().wallMillis());
  }
}
