package dev.minmove.fleet.advice;

import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.rules.Together;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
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
  private final Problem problem;
  private final Set<String> split = new HashSet<>();

  UnplacedJobs(Problem problem, ServerTypeCatalogue catalogue) {
    layout = LoadedServer.FleetLayout.of(problem);
    this.problem = problem;
    for (List<Integer> bundle : Together.bundles(problem)) {
      List<Job> members = bundle.stream().map(problem.jobs()::get).toList();
      if (members.stream().map(Job::server).distinct().count() > 1) {
        members.forEach(job -> split.add(job.id()));
      }
    }
    this.catalogue = catalogue;
    jobs.addAll(layout.unplaced());
    layout.unplaced().forEach(job -> excess.add(job.load()));
    Instance instance = new Instance(problem);
    Ledger kept = Ledger.empty(instance);
    for (int server = 0; server < instance.servers(); server++) {
      evict(instance, kept, server);
    }
  }

  /** Keeps first the jobs that cannot leave for a new server, then the largest that still fit. */
  private void evict(Instance instance, Ledger kept, int server) {
    LoadedServer host = layout.hosts().get(server);
    Resources capacity = host.server().usable();
    ExactSum over = instance.keeps(server) ? host.load().subtract(capacity).excess() : host.load();
    excess.add(over);
    Comparator<Job> order = Comparator.comparing(job -> !job.pinned());
    if (over.hasExcess()) {
      order =
          order
              .thenComparing(job -> typeFor(job) >= 0)
              .thenComparingDouble(job -> -EmptyServerFit.share(job.load(), capacity));
    }
    List<Job> all = problem.jobs();
    for (int job :
        Arrays.stream(instance.residents(server))
            .boxed()
            .sorted(Comparator.comparing(all::get, order))
            .toList()) {
      if (split.contains(all.get(job).id())
          || kept.misplaced(job, server)
          || !take(kept, job, server)) {
        jobs.add(all.get(job));
      }
    }
  }

  /** Puts a job on a server if that has room and seats for it, and returns whether it had. */
  private static boolean take(Ledger ledger, int job, int server) {
    boolean fits =
        ledger.hasPlace(job, server) && ledger.spread().fits(job, Instance.NOWHERE, server);
    if (fits) {
      ledger.add(job, server);
    }
    return fits;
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
    // Each type has a server for every place in the line, and one more; a closed one is used again.
    int places = OPEN_SERVERS + 1;
    Ledger ledger = Ledger.empty(onEmptyServers(packing, places));
    record Added(int type, int server, List<Integer> jobs) {}
    Deque<Added> open = new ArrayDeque<>();
    ServerMix packed = mix;
    for (int next = 0, opened = 0; next < packing.size(); next++) {
      int job = next;
      Optional<Added> taker =
          open.stream()
              .filter(
                  at ->
                      EmptyServerFit.suits(packing.get(job), catalogue.type(at.type()))
                          && take(ledger, job, at.server()))
              .findFirst();
      if (taker.isEmpty()) {
        int type = typeFor(packing.get(job));
        open.addLast(new Added(type, type * places + opened++ % places, new ArrayList<>()));
        ledger.add(job, open.getLast().server());
        packed = packed.plus(type, 1);
      }
      taker.orElse(open.getLast()).jobs().add(job);
      if (open.size() > OPEN_SERVERS) {
        Added closed = open.removeFirst();
        closed.jobs().forEach(each -> ledger.remove(each, closed.server()));
      }
    }
    return packed;
  }

  /**
   * Returns some jobs beside so many servers with the room of each type, each a domain of its own.
   */
  private Instance onEmptyServers(List<Job> packing, int ofEachType) {
    List<Server> servers = new ArrayList<>();
    for (int i = 0; i < catalogue.count() * ofEachType; i++) {
      servers.add(
          new Server(Integer.toString(i), EmptyServerFit.usable(catalogue.type(i / ofEachType))));
    }
    List<Job> unplaced = packing.stream().map(job -> job.withServer(null)).toList();
    return new Instance(new Problem(servers, unplaced, problem.groups()));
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
}
