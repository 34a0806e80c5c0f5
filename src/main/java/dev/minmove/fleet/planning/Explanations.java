package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.fleet.inventory.Usage;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Cause.Overload;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Unresolved;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says why a plan is made, and why it leaves something broken. */
final class Explanations {
  private static final int MAX_OVERLOADS = 100;
  private static final Comparator<Overload> WORST_FIRST =
      (a, b) -> b.load().multiply(a.capacity()).compareTo(a.load().multiply(b.capacity()));

  private final FleetContext context;
  private final Inventory inventory;
  private final MoveCommitments moves;

  Explanations(FleetContext context, Inventory inventory, MoveCommitments moves) {
    this.context = context;
    this.inventory = inventory;
    this.moves = moves;
  }

  /** Returns why a plan is being made now. */
  Cause cause(@Nullable String revision, DecisionInProgress turn) {
    List<Overload> overloads = new ArrayList<>();
    List<String> needs = new ArrayList<>();
    List<ServerEntry> servers = inventory.health().needyServers();
    for (ServerEntry server : servers) {
      if (inventory.health().isLoadDue(server)) {
        overloads.addAll(
            overloads(server, server.after(), context.policy().triggerAt().otherwise()));
      }
    }
    overloads.sort(WORST_FIRST);
    if (revision != null) {
      needs.add(revision);
    }
    if (!servers.isEmpty()) {
      ServerEntry first = overloads.isEmpty() ? null : inventory.server(overloads.get(0).server());
      int others = servers.size() - 1;
      needs.add(
          state(first == null ? servers.get(0) : first)
              + (others == 0
                  ? ""
                  : " (and " + DecisionInProgress.count(others, "more server") + ")"));
    }
    List<String> homeless = inventory.health().homelessJobs().stream().map(JobEntry::id).toList();
    if (!homeless.isEmpty()) {
      needs.add("no place yet for " + DecisionInProgress.some(homeless, homeless.size()));
    }
    String text = String.join("; ", needs);
    return new Cause(
        text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1) + ".",
        turn.event().change().type(),
        turn.event().id(),
        List.copyOf(overloads.subList(0, Math.min(MAX_OVERLOADS, overloads.size()))));
  }

  /** Returns what is wrong with a server that needs repair. */
  String state(ServerEntry server) {
    return "server " + server.id() + " " + state(server, server.after());
  }

  private String state(ServerEntry server, ServerOccupancy jobs) {
    String rule = jobs.brokenRule(server.server());
    if (rule != null) {
      return rule;
    }
    boolean over = jobs.load().exceeds(server.server().capacity(), 1);
    Overload worst =
        overloads(server, jobs, over ? 1 : context.policy().triggerAt().otherwise()).stream()
            .min(WORST_FIRST)
            .orElseThrow();
    return (over ? "is over capacity" : "is above triggerAt")
        + " with "
        + worst.resource()
        + " at "
        + worst.load().toPlainString()
        + " of "
        + worst.capacity().toPlainString();
  }

  private static List<Overload> overloads(
      ServerEntry server, ServerOccupancy jobs, double fraction) {
    List<Overload> overloads = new ArrayList<>();
    for (Map.Entry<String, BigDecimal> load : jobs.load().exact().entrySet()) {
      long capacity = server.server().capacity().thousandths(load.getKey());
      if (jobs.load().thousandths(load.getKey()) > Usage.share(capacity, fraction)) {
        BigDecimal units = Usage.units(BigInteger.valueOf(capacity));
        overloads.add(new Overload(server.id(), load.getKey(), load.getValue(), units));
      }
    }
    return overloads;
  }

  /**
   * Returns what a forecast leaves broken.
   *
   * @param free the search of the fleet bound by nothing, whose reasons are the root causes
   */
  List<Unresolved> of(Forecast forecast, Repair free) {
    return of(forecast, free.unresolved(), free.status().repairsEverything());
  }

  /** Returns what a forecast leaves broken, in the words of the known reasons where they apply. */
  List<Unresolved> of(Forecast forecast, List<Unresolved> known, boolean repairable) {
    Map<String, Unresolved> byServer = new HashMap<>();
    Map<String, Unresolved> byJob = new HashMap<>();
    for (Unresolved entry : known) {
      if (entry.server() != null) {
        byServer.putIfAbsent(entry.server(), entry);
      } else if (entry.job() != null) {
        byJob.putIfAbsent(entry.job(), entry);
      }
    }
    String wait =
        !repairable
            ? ""
            : moves.hasHolds() || moves.openCount() > 0
                ? "; its repair waits for moves that may be under way"
                : "; its repair waits until a failed move may be tried again";
    List<Unresolved> unresolved = new ArrayList<>();
    for (ServerEntry server : forecast.brokenServers()) {
      Unresolved entry = byServer.get(server.id());
      JobEntry root = entry == null ? null : inventory.job(entry.job());
      if (entry == null || (root != null && !root.hasLoad())) {
        String why = root == null ? wait : "; job " + root.id() + " has no load yet, so it stays";
        String reason = server.id() + " " + state(server, forecast.of(server)) + why;
        entry = new Unresolved(server.id(), root == null ? null : root.id(), reason);
      }
      unresolved.add(entry);
    }
    for (JobEntry job : forecast.homelessJobs()) {
      Unresolved entry = byJob.get(job.id());
      String reason = entry == null ? job.id() + " has no place" + wait : entry.reason();
      String stop = job.id() + " may be stopped on " + job.serverId() + ": ";
      boolean say = job.isStopped() && !reason.startsWith(stop);
      unresolved.add(new Unresolved(null, job.id(), say ? stop + reason : reason));
    }
    return unresolved;
  }
}
