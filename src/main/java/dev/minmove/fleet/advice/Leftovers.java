package dev.minmove.fleet.advice;

import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** The jobs for which a partial repair found no place, and new servers that would hold them. */
final class Leftovers {
  /** First fit looks at this many servers, which keeps it linear in the number of jobs. */
  private static final int OPEN_SERVERS = 16;

  /** Each job that displaces others takes a pass over the fleet. */
  private static final int MAX_DISPLACING = 16;

  private final Host.Layout layout;
  private final Catalogue catalogue;
  private final List<Job> jobs = new ArrayList<>();
  private final Tally excess = new Tally();

  Leftovers(Host.Layout layout, Catalogue catalogue) {
    this.layout = layout;
    this.catalogue = catalogue;
    jobs.addAll(layout.unplaced());
    layout.unplaced().forEach(job -> excess.add(job.load()));
    layout.hosts().forEach(this::evict);
  }

  /** Keeps first the jobs that cannot leave for a new server, then the largest that still fit. */
  private void evict(Host host) {
    Resources capacity = host.server().capacity();
    boolean keeps = host.server().state().keepsJobs();
    List<Job> residents = new ArrayList<>(host.jobs());
    Tally over = keeps ? host.load().subtract(capacity).excess() : host.load();
    excess.add(over);
    if (over.hasExcess()) {
      residents.sort(
          Comparator.comparing((Job job) -> typeFor(job) >= 0)
              .thenComparingDouble(job -> -Fit.share(job.load(), capacity)));
    }
    residents.sort(Comparator.comparing(job -> !job.pinned()));
    Bin bin = new Bin(capacity);
    for (Job job : residents) {
      if (!(keeps && Fit.has(host.server().labels(), job.requires()) && bin.take(job))) {
        jobs.add(job);
      }
    }
  }

  /** Returns the load that is over capacity or without a place. */
  Tally excess() {
    return excess.excess();
  }

  /** Returns a mix with enough servers added to take the leftovers, by first fit decreasing. */
  Mix packedInto(Mix mix) {
    List<Job> packing = displacing(jobs);
    packing.sort(Comparator.comparingDouble(job -> -Fit.share(job.load(), catalogue.largest())));
    record Added(int type, Bin bin) {}
    Deque<Added> open = new ArrayDeque<>();
    Mix packed = mix;
    for (Job job : packing) {
      if (open.stream()
          .noneMatch(at -> Fit.suits(job, catalogue.type(at.type())) && at.bin().take(job))) {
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
    List<Host> unclaimed = new ArrayList<>(layout.hosts());
    int searchesLeft = MAX_DISPLACING;
    for (Job job : leftovers) {
      if (typeFor(job) >= 0) {
        packing.add(job);
      } else if (searchesLeft-- > 0) {
        for (Iterator<Host> hosts = unclaimed.iterator(); hosts.hasNext(); ) {
          Host host = hosts.next();
          List<Job> movable = host.jobs().stream().filter(this::mayLeave).toList();
          if (host.active() && Fit.suits(job, host.server()) && !movable.isEmpty()) {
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
      if (Fit.suits(job, catalogue.type(type))) {
        double share = Fit.share(job.load(), catalogue.type(type).capacity());
        if (share < least) {
          least = share;
          best = type;
        }
      }
    }
    return best;
  }

  private static final class Bin {
    private final Tally room;
    private final Set<String> groups = new HashSet<>();

    Bin(Resources capacity) {
      room = new Tally().subtract(capacity);
    }

    boolean take(Job job) {
      if (groups.contains(job.antiAffinity()) || !room.addIfRoom(job.load())) {
        return false;
      }
      if (Fit.inGroup(job)) {
        groups.add(job.antiAffinity());
      }
      return true;
    }
  }
}
