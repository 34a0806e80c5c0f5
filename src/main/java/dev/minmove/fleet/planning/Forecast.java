package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.solver.Move;
import dev.minmove.solver.groups.Breaches;
import dev.minmove.solver.model.Ledger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The fleet as it would be after the planned moves and some more. */
final class Forecast {
  private final Inventory inventory;
  private final Map<JobEntry, ServerEntry> places = new LinkedHashMap<>();
  private final Ledger ledger;

  /** The moves are in order of wave, and may repeat planned ones. */
  Forecast(Inventory inventory, List<Move> moves) {
    this.inventory = inventory;
    Ledger after = inventory.ledgers().after();
    ledger = moves.isEmpty() ? after : after.copy();
    for (Move move : moves) {
      JobEntry job = inventory.job(move.job());
      ServerEntry target = inventory.server(move.to());
      if (job != null && target != null) {
        ServerEntry source = places.getOrDefault(job, job.destination());
        ledger.move(job.slot(), ServerEntry.slotOf(source), target.slot());
        places.put(job, target);
      }
    }
  }

  /** Returns the jobs that would be on some servers. This looks through the fleet. */
  Map<ServerEntry, List<JobEntry>> jobsOn(Collection<ServerEntry> servers) {
    Map<ServerEntry, List<JobEntry>> found = new HashMap<>();
    servers.forEach(server -> found.put(server, new ArrayList<>()));
    if (!servers.isEmpty()) {
      for (JobEntry job : inventory.jobs()) {
        List<JobEntry> jobs = found.get(places.getOrDefault(job, job.destination()));
        if (jobs != null) {
          jobs.add(job);
        }
      }
    }
    return found;
  }

  ServerOccupancy of(ServerEntry server) {
    return server.in(ledger);
  }

  /** Returns the servers that need repair and would still be illegal. Safe moves break no other. */
  List<ServerEntry> brokenServers() {
    return inventory.health().needyServers().stream().filter(this::isBroken).toList();
  }

  private boolean isBroken(ServerEntry server) {
    return inventory.health().isLoadDue(server)
        ? !of(server).isLegal()
        : of(server).brokenRule() != null;
  }

  List<JobEntry> homelessJobs() {
    return inventory.health().homelessJobs().stream()
        .filter(job -> !places.containsKey(job))
        .toList();
  }

  private List<Breaches.Breach> breaches(GroupEntry group) {
    return group.breaches(job -> places.getOrDefault(job, job.destination()));
  }

  /** Returns how hard groups would be broken across servers. Even a restart can show one to be. */
  List<Breaches.Breach> breaches() {
    return withMovers(inventory.groups().needy())
        .filter(group -> !group.group().soft())
        .flatMap(group -> breaches(group).stream())
        .filter(breach -> !breach.ofOneServer())
        .toList();
  }

  private Stream<GroupEntry> withMovers(List<GroupEntry> groups) {
    return Stream.concat(
            groups.stream(),
            places.keySet().stream().flatMap(job -> inventory.groups().of(job).stream()))
        .distinct();
  }

  /** Returns the soft groups that would be broken. */
  SortedSet<String> brokenSoftGroups() {
    return withMovers(inventory.groups().softBroken())
        .filter(group -> group.group().soft() && !breaches(group).isEmpty())
        .map(GroupEntry::id)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns how many servers, jobs and members of groups would still need repair. */
  int left() {
    return brokenServers().size()
        + homelessJobs().size()
        + breaches().stream().mapToInt(breach -> breach.members().size()).sum();
  }
}
