package dev.minmove.fleet.advice;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.Rules;
import dev.minmove.solver.rules.Together;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The jobs for which a partial repair found no place, and new servers that would hold them. */
final class UnplacedJobs {
  /** First fit looks at this many servers, which keeps it linear in the number of jobs. */
  private static final int OPEN_SERVERS = 16;

  /** Each job that displaces others takes a pass over the fleet. */
  private static final int MAX_DISPLACING = 16;

  private final LoadedServer.FleetLayout layout;
  private final ServerTypeCatalogue catalogue;
  private final List<Job> jobs = new ArrayList<>();
  private final ExactSum excess = new ExactSum();
  private final Rules rules;
  private final Set<String> split = new HashSet<>();
  private final Map<Map.Entry<Quota, String>, Integer> seatsTaken = new HashMap<>();

  UnplacedJobs(Problem problem, ServerTypeCatalogue catalogue) {
    layout = LoadedServer.FleetLayout.of(problem);
    rules = Rules.of(problem);
    for (List<Integer> bundle : Together.bundles(problem)) {
      List<Job> members = bundle.stream().map(problem.jobs()::get).toList();
      if (members.stream().map(Job::server).distinct().count() > 1) {
        members.forEach(job -> split.add(job.id()));
      }
    }
    this.catalogue = catalogue;
    jobs.addAll(layout.unplaced());
    layout.unplaced().forEach(job -> excess.add(job.load()));
    layout.hosts().forEach(this::evict);
  }

  /** Keeps first the jobs that cannot leave for a new server, then the largest that still fit. */
  private void evict(LoadedServer host) {
    Resources capacity = host.server().usable();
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
      if (!(keeps
          && !split.contains(job.id())
          && Rules.lastingConditions(job).mayStay(host.server())
          && bin.take(job)
          && takeSeats(job, host.server()))) {
        jobs.add(job);
      }
    }
  }

  private boolean takeSeats(Job job, Server server) {
    boolean seated = true;
    for (Quota quota : rules.quotas(job)) {
      seated &=
          seatsTaken.merge(Map.entry(quota, quota.domain(server)), 1, Integer::sum) <= quota.most();
    }
    return seated;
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
        open.addLast(new Added(type, new Bin(EmptyServerFit.usable(catalogue.type(type)))));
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
  private List<Job> displacing(List<Job> unplaced) {
    List<Job> packing = new ArrayList<>();
    List<LoadedServer> unclaimed = new ArrayList<>(layout.hosts());
    int searchesLeft = MAX_DISPLACING;
    for (Job job : unplaced) {
      if (typeFor(job) >= 0) {
        packing.add(job);
      } else if (searchesLeft-- > 0) {
        for (Iterator<LoadedServer> hosts = unclaimed.iterator(); hosts.hasNext(); ) {
          LoadedServer host = hosts.next();
          List<Job> movable = host.jobs().stream().filter(this::mayLeave).toList();
          if (host.active() && EmptyServerFit.admits(job, host.server()) && !movable.isEmpty()) {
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
        double share =
            EmptyServerFit.share(job.load(), EmptyServerFit.usable(catalogue.type(type)));
        if (share < least) {
          least = share;
          best = type;
        }
      }
    }
    return best;
  }

  private final class Bin {
    private final ExactSum room;
    private final Map<Quota, Integer> members = new HashMap<>();

    Bin(Resources capacity) {
      room = new ExactSum().subtract(capacity);
    }

    boolean take(Job job) {
      List<Quota> quotas = rules.quotas(job);
      if (quotas.stream().anyMatch(quota -> members.getOrDefault(quota, 0) >= quota.most())
          || !room.addIfRoom(job.load())) {
        return false;
      }
      quotas.forEach(quota -> members.merge(quota, 1, Integer::sum));
      return true;
    }
  }
}
