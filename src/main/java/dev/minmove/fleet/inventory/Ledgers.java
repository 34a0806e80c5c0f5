package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.Slots;
import dev.minmove.solver.Resources;
import dev.minmove.solver.model.Ledger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A fleet's two ledgers, kept true to its inventory at a cost that depends only on what changes.
 */
public final class Ledgers {
  final InventoryNumbers numbers;
  private final Numbering<String> resources;
  private final Ledger now;
  private final Ledger after;

  /** The jobs on a server or bound for it whose rules depend on how it is described. */
  private final Map<ServerEntry, Set<JobEntry>> dependents = new HashMap<>();

  Ledgers(Slots<ServerEntry> servers, Slots<JobEntry> jobs, ResourceNames names) {
    numbers = new InventoryNumbers(servers, jobs, names);
    resources = names.numbers();
    now = Ledger.following(numbers);
    after = Ledger.following(numbers);
  }

  /** Returns the ledger of the jobs where they are. Whoever changes it must put it back. */
  public Ledger now() {
    return now;
  }

  /** Returns the same for where they will be once the planned moves are made. */
  public Ledger after() {
    return after;
  }

  /** Returns a ledger with no job, and no room either. */
  public Ledger blank() {
    return Ledger.following(numbers);
  }

  /** Makes space for a new server or resource. */
  void grow() {
    now.grow();
    after.grow();
  }

  /** Counts a job in where it is and will be if the sign is 1, and out if it is -1. */
  void count(JobEntry job, int sign) {
    count(now, job, job.server, sign);
    count(after, job, job.destination, sign);
  }

  private void count(Ledger ledger, JobEntry job, @Nullable ServerEntry server, int sign) {
    if (server == null) {
      return;
    }
    ledger.count(job.slot, server.slot, sign);
    if (job.rules.dependsOnServer() && sign > 0) {
      dependents.computeIfAbsent(server, unused -> new HashSet<>()).add(job);
    } else if (job.rules.dependsOnServer()) {
      dependents.computeIfPresent(
          server, (entry, jobs) -> jobs.remove(job) && jobs.isEmpty() ? null : jobs);
    }
  }

  /** Follows a job's new load, which names every resource that the old one did. */
  void replaceLoad(JobEntry job, Resources old) {
    Resources load = job.load;
    grow();
    for (int i = 0; i < load.size(); i++) {
      long was = old.size() == load.size() ? old.thousandths(i) : old.thousandths(load.name(i));
      int resource = resources.of(load.name(i));
      if (job.server != null) {
        now.addRoom(job.server.slot, resource, was - load.thousandths(i));
      }
      if (job.destination != null) {
        after.addRoom(job.destination.slot, resource, was - load.thousandths(i));
      }
    }
  }

  /** Counts a server's capacity in if the sign is 1, and out if it is -1. */
  void countCapacity(ServerEntry server, int sign) {
    grow();
    for (int i = 0; i < server.usable.size(); i++) {
      int resource = resources.of(server.usable.name(i));
      now.addRoom(server.slot, resource, sign * server.usable.thousandths(i));
      after.addRoom(server.slot, resource, sign * server.usable.thousandths(i));
    }
  }

  /** Makes a change to a server's description, and returns the jobs that had to be counted anew. */
  List<JobEntry> recount(ServerEntry server, Runnable change) {
    List<JobEntry> jobs =
        dependents.getOrDefault(server, Set.of()).stream()
            .sorted(Comparator.comparingInt(JobEntry::slot))
            .toList();
    jobs.forEach(job -> count(job, -1));
    numbers.forgetDomains(server);
    change.run();
    jobs.forEach(job -> count(job, 1));
    return jobs;
  }
}
