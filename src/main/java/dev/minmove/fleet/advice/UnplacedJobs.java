package dev.minmove.fleet.advice;

import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.rules.RuleTally;
import dev.minmove.solver.rules.Rules;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** The jobs for which a partial repair found no place, and new servers that would hold them. */
final class UnplacedJobs {
  /** First fit looks at this many servers, which keeps it linear in the number of jobs. */
  private static final int OPEN_SERVERS = 16;

  /** Each job that displaces others takes a pass over the fleet. */
  private static final int MAX_DISPLACING = 16;

  private final LoadedServer.Layout layout;
  private final ServerTypeCatalogue catalogue;
  private final List<Job> jobs = new ArrayList<>();
  private final ExactSum excess = new ExactSum();

  UnplacedJobs(LoadedServer.Layout layout, ServerTypeCatalogue catalogue) {
    this.layout = layout;
    this.catalogue = catalogue;
    jobs.addAll(layout.unplaced());
    layout.unplaced().forEach(job -> excess.add(job.load()));
    layout.hosts().forEach(this::evict);
  }

  /** Keeps first the jobs that cannot leave for a new server, then the largest that still fit. */
  private void evict(LoadedServer host) {
    Resources capacity = host.server().capacity();
    boolean keeps = host.server().state().keepsJobs();
    List<Job> residents = new ArrayList<>(host.jobs());
    ExactSum over = keeps ? host.load().subtract(capacity).excess() : host.load();
    excess.add(over);
    if (over.hasExcess()) {
      residents.sort(
          Comparator.comparing((Job job) -> typeFor(job) >= 0)
              .thenComparingDouble(job -> -EmptyServerFit.share(job.load(), capacity)));
    }
    residents.sort(Comparator.comparing(job -> !job.pinned()));
    Bin bin = new Bin(capacity);
    for (Job job : residents) {
      if (!(keeps && Rules.lastingConditions(job).mayStay(host.server()) && bin.take(job))) {
        jobs.add(job);
      }
    }
  }

  /** Returns the load that is over capacity or without a place. */
  ExactSum excess() {
    return excess.excess();
  }

  /** Returns a mix with enough servers added to take the leftovers, by first fit decreasing. */
  ServerMix packedInto(ServerMix mix) {
    List<Job> packing = displacing(jobs);
    packing.sort(
        Comparator.comparingDouble(job -> -EmptyServerFit.share(job.load(), catalogue.largest())));
    record Added(int type, Bin bin) {}
    Deque<Added> open = new ArrayDeque<>();
    ServerMix packed = mix;
    for (Job job : packing) {
      if (open.stream()
          .noneMatch(
              at -> EmptyServerFit.suits(job, catalogue.type(at.type())) && at.bin().take(job))) {
        int type = typeFor(job);
        open.addLast(new Added(type, new Bin(catalogue.type(type).capacity())));
        open.getLast().bin().take(job);
        packed = packed.plus(type, 1);
        if (open.size() > OPEN_SERVERS) {
          open.removeFirst();
        }
      }
    }
    return packed;
  }

  /** A job that suits no type must have an existing server, whose jobs then move in its stead. */
  private List<Job> displacing(List<Job> leftovers) {
    List<Job> packing = new ArrayList<>();
    List<LoadedServer> unclaimed = new ArrayList<>(layout.hosts());
    int searchesLeft = MAX_DISPLACING;
    for (Job job : leftovers) {
      if (typeFor(job) >= 0) {
        packing.add(job);
      } else if (searchesLeft-- > 0) {
        for (Iterator<LoadedServer> hosts = unclaimed.iterator(); hosts.hasNext(); ) {
          LoadedServer host = hosts.next();
          List<Job> movable = host.jobs().stream().filter(this::mayLeave).toList();
          if (host.active() && EmptyServerFit.suits(job, host.server()) && !movable.isEmpty()) {
            packing.addAll(movable);
            hosts.remove();
            break;
          }
        }
      }
    }
    return packing;
  }

  private boolean mayLeave(Job job) {
    return !job.pinned() && typeFor(job) >= 0;
  }

  /** Returns the type that holds the most jobs like this one, or -1 if it suits none. */
  private int typeFor(Job job) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int type = 0; type < catalogue.count(); type++) {
      if (EmptyServerFit.suits(job, catalogue.type(type))) {
        double share = EmptyServerFit.share(job.load(), catalogue.type(type).capacity());
        if (share < least) {
          least = share;
          best = type;
        }
      }
    }
    return best;
  }

  private static final class Bin {
    private final ExactSum room;
    private final RuleTally rules = new RuleTally();

    Bin(Resources capacity) {
      room = new ExactSum().subtract(capacity);
    }

    boolean take(Job job) {
      if (rules.full(new Rules(id -> null, List.of()).quotas(job)) != null
          || !room.addIfRoom(job.load())) {
        return false;
      }
      rules.count(new Rules(id -> null, List.of()).quotas(job), 1);
      return true;
    }
  }
}
