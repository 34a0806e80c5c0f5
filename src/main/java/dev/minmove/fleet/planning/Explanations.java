package dev.minmove.fleet.planning;

import dev.minmove.fleet.event.Thresholds;
import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Cause.Overload;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.groups.Breaches;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.rules.ShownAmounts;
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
  private final QuietGate quiet;

  Explanations(FleetContext context, Inventory inventory, MoveCommitments moves, QuietGate quiet) {
    this.quiet = quiet;
    this.context = context;
    this.inventory = inventory;
    this.moves = moves;
  }

  /** Returns why a plan is being made now. */
  Cause cause(@Nullable String revision, DecisionInProgress deciding) {
    List<Overload> overloads = new ArrayList<>();
    List<String> needs = new ArrayList<>();
    List<ServerEntry> servers = inventory.health().needyServers();
    for (ServerEntry server : servers) {
      if (inventory.health().isLoadDue(server)) {
        overloads.addAll(overloads(server, server.after(), context.policy().triggerAt()));
      }
    }
    overloads.sort(WORST_FIRST);
    if (revision != null) {
      needs.add(revision);
    }
    if (!servers.isEmpty()) {
      ServerEntry first = overloads.isEmpty() ? null : inventory.server(overloads.get(0).server());
      needs.add(state(first == null ? servers.get(0) : first, servers.size() - 1));
    }
    if (!inventory.groups().needy().isEmpty()
        || (needs.isEmpty() && inventory.groups().anySoftBroken())) {
      needs.add(stateOfGroups());
    }
    List<String> homeless = inventory.health().homelessJobs().stream().map(JobEntry::id).toList();
    if (!homeless.isEmpty()) {
      needs.add("no place yet for " + DecisionInProgress.some(homeless, homeless.size()));
    }
    String text = String.join("; ", needs);
    return new Cause(
        text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1) + ".",
        deciding.event().change().type(),
        deciding.event().id(),
        List.copyOf(overloads.subList(0, Math.min(MAX_OVERLOADS, overloads.size()))));
  }

  /** Returns what is wrong with the groups that need repair, or else with the soft ones. */
  String stateOfGroups() {
    List<GroupEntry> hard = inventory.groups().needy();
    List<GroupEntry> groups = hard.isEmpty() ? inventory.groups().softBroken() : hard;
    return groups.get(0).breaches(JobEntry::destination).get(0).text()
        + (groups.size() == 1
            ? ""
            : " (and " + DecisionInProgress.count(groups.size() - 1, "more group") + ")");
  }

  /** Returns what is wrong with a server that needs repair. */
  String state(ServerEntry server, int others) {
    return "server "
        + server.id()
        + " "
        + state(server, server.after())
        + (others == 0 ? "" : " (and " + DecisionInProgress.count(others, "more server") + ")");
  }

  String state(ServerEntry server, ServerOccupancy jobs) {
    String rule = jobs.brokenRule();
    if (rule != null) {
      return rule;
    }
    boolean over = jobs.isOverloaded();
    Thresholds limits = over ? LoadGoal.WHOLE : context.policy().triggerAt();
    Overload worst = overloads(server, jobs, limits).stream().min(WORST_FIRST).orElseThrow();
    String resource = worst.resource();
    String percent =
        BigDecimal.valueOf(Math.round(limits.of(resource) * 1000), 1)
            .stripTrailingZeros()
            .toPlainString();
    return (over ? "is over capacity" : "is above " + percent + "% of its capacity")
        + " with "
        + resource
        + " at "
        + ShownAmounts.of(resource, worst.load())
        + " of "
        + ShownAmounts.of(resource, worst.capacity());
  }

  private static List<Overload> overloads(
      ServerEntry server, ServerOccupancy jobs, Thresholds fractions) {
    List<Overload> overloads = new ArrayList<>();
    ExactSum loads = jobs.load();
    for (Map.Entry<String, BigDecimal> load : loads.exact().entrySet()) {
      long capacity = server.usable().thousandths(load.getKey());
      if (loads.thousandths(load.getKey()) > fractions.share(load.getKey(), capacity)) {
        BigDecimal units = ExactSum.units(BigInteger.valueOf(capacity));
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
    Map<String, List<Unresolved>> byServer = new HashMap<>();
    Map<String, Unresolved> byJob = new HashMap<>();
    List<Breaches.Breach> breaches = forecast.breaches();
    Map<String, Unresolved> byBreach = new HashMap<>();
    for (Unresolved entry : known) {
      String breach = Breaches.statedIn(entry);
      if (breach != null) {
        byBreach.put(breach, entry);
      } else if (entry.server() != null) {
        byServer.computeIfAbsent(entry.server(), unused -> new ArrayList<>()).add(entry);
      } else if (entry.job() != null) {
        byJob.putIfAbsent(entry.job(), entry);
      }
    }
    List<ServerEntry> servers = forecast.brokenServers();
    List<JobEntry> homeless = forecast.homelessJobs();
    String wait =
        repairable && servers.size() + homeless.size() + breaches.size() > 0 ? "; " + delay() : "";
    Map<ServerEntry, List<JobEntry>> residents =
        forecast.jobsOn(
            servers.stream()
                .filter(
                    server ->
                        !byServer.containsKey(server.id())
                            && forecast.of(server).brokenRule() != null)
                .toList());
    List<Unresolved> unresolved = new ArrayList<>();
    Ledger oneByOne = inventory.ledgers().blank();
    for (ServerEntry server : servers) {
      List<Unresolved> entries = byServer.get(server.id());
      if (entries == null) {
        JobEntry root = culprit(server, residents.getOrDefault(server, List.of()), oneByOne);
        String which = root == null ? "" : " (job " + root.id() + ")";
        unresolved.add(
            new Unresolved(
                server.id(),
                root == null ? null : root.id(),
                server.id() + " " + state(server, forecast.of(server)) + which + wait));
      } else {
        entries.stream()
            .map(entry -> reworded(entry, server, forecast))
            .distinct()
            .forEach(unresolved::add);
      }
    }
    for (Breaches.Breach breach : breaches) {
      Breaches.Member first = breach.members().get(0);
      Unresolved entry = byBreach.get(breach.text());
      boolean stillThere =
          entry != null
              && breach.members().stream()
                  .anyMatch(member -> member.server().id().equals(entry.server()));
      unresolved.add(
          entry != null && stillThere
              ? entry
              : new Unresolved(first.server().id(), first.id(), breach.text() + wait));
    }
    for (JobEntry job : homeless) {
      Unresolved entry = byJob.get(job.id());
      String reason = entry == null ? job.id() + " has no place" + wait : entry.reason();
      String stop = job.id() + " may be stopped on " + job.serverId() + ": ";
      boolean say = job.isStopped() && !reason.startsWith(stop);
      unresolved.add(new Unresolved(null, job.id(), say ? stop + reason : reason));
    }
    return unresolved;
  }

  /** The solver takes a job without a load for a pinned one. */
  private Unresolved reworded(Unresolved entry, ServerEntry server, Forecast forecast) {
    JobEntry root = inventory.job(entry.job());
    if (root == null || root.hasLoad()) {
      return entry;
    }
    String state = server.id() + " " + state(server, forecast.of(server));
    return new Unresolved(
        server.id(), root.id(), state + "; job " + root.id() + " has no load yet, so it stays");
  }

  /** Returns the first of a server's jobs that may not be there beside those before it. */
  private static @Nullable JobEntry culprit(ServerEntry server, List<JobEntry> jobs, Ledger blank) {
    for (JobEntry job : jobs) {
      blank.add(job.slot(), server.slot());
      if (blank.conflicts(server.slot()) > 0) {
        return job;
      }
    }
    return null;
  }

  /** Returns why a repair that exists is not made now. */
  private String delay() {
    if (quiet.isClosed()) {
      return "its repair waits for quiet hours to end";
    }
    if (moves.hasHolds() || moves.openCount() > 0) {
      return "its repair waits for moves that may be under way";
    }
    if (!CooldownsAndBans.bans(context, inventory, moves).isEmpty()) {
      return "its repair waits until a failed move may be tried again";
    }
    List<String> stopped = inventory.health().stopped().stream().map(JobEntry::id).toList();
    return stopped.isEmpty()
        ? "the search for its repair goes on"
        : "its repair needs the room of "
            + Phrases.named("job", stopped, stopped.size())
            + ", which may be running";
  }
}
