package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.fleet.lifecycle.MoveCommitments.Hold;
import dev.minmove.solver.Job;
import dev.minmove.solver.model.Ledger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The room that withdrawn moves hold, said to the solver as a pinned copy of each job on its
 * target. No copy ever breaks its server, so nothing is moved on its account.
 */
final class PlaceholderJobs {
  private record JobOnServer(JobEntry job, ServerEntry server) {}

  private final Inventory inventory;
  private final List<JobOnServer> copies = new ArrayList<>();
  private final Set<ServerEntry> holding = new HashSet<>();
  private final Ledger withHolds;

  PlaceholderJobs(Inventory inventory, List<Hold> holds, Predicate<ServerEntry> isOpen) {
    this.inventory = inventory;
    for (Hold hold : holds) {
      ServerEntry server = inventory.server(hold.server());
      if (server != null
          && server.isKnown()
          && isOpen.test(server)
          && !server.equals(hold.job().server())) {
        holding.add(server);
        copies.add(new JobOnServer(hold.job(), server));
      }
    }
    Ledger after = inventory.ledgers().after();
    withHolds = copies.isEmpty() ? after : after.copy();
    copies.forEach(copy -> withHolds.reserve(copy.job().slot(), copy.server().slot(), 1));
  }

  /** Returns what will be on a server, with the room that is held on it. */
  ServerOccupancy withHolds(ServerEntry server) {
    return server.in(withHolds);
  }

  boolean holdsRoom(ServerEntry server) {
    return holding.contains(server);
  }

  /** Returns whether the room held on a server is not there. It must then take no job at all. */
  boolean isFull(ServerEntry server) {
    return holdsRoom(server) && !withHolds(server).isLegal();
  }

  /** Returns whether the room held on a server breaks a rule with a job that is stopped there. */
  boolean clashesWithStopped(ServerEntry server) {
    return holdsRoom(server)
        && withHolds(server)
            .supposing(inventory.health().homelessOn(server), 1, all -> all.brokenRule() != null);
  }

  /** Returns whether room is held on a server, and it then has no seat left for a job. */
  boolean takesSeatOf(JobEntry job, ServerEntry server) {
    return holdsRoom(server) && withHolds.fullSeat(job.slot(), server.slot()) != null;
  }

  /** Returns the held room on those servers that have it and meet a condition. */
  List<Job> jobs(Predicate<ServerEntry> condition) {
    List<Job> jobs = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (JobOnServer copy : copies) {
      ServerEntry server = copy.server();
      if (!isFull(server) && condition.test(server)) {
        String id =
            unusedId(inventory, copy.job().id() + " (under way to " + server.id() + ")", ids);
        jobs.add(copy.job().rules().placeholder(id, copy.job().load(), server.id()));
      }
    }
    return jobs;
  }

  /** Returns an id like the wanted one that no job has, and adds it to those taken. */
  static String unusedId(Inventory inventory, String wanted, Set<String> taken) {
    String id = wanted;
    while (inventory.job(id) != null || !taken.add(id)) {
      id += "'";
    }
    return id;
  }
}
