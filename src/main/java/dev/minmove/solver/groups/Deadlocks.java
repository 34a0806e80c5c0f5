package dev.minmove.solver.groups;

import static java.util.Objects.requireNonNull;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.SeededRandom;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Breaks the circles in which legs wait for each other. The remedies, the mildest first: another
 * target for good, which costs nothing; stopping those in the way; parking on a third server.
 */
final class Deadlocks {
  private static final int MOST_PARKINGS = 2;

  /** After this many looks at a server, only stops are tried. */
  private static final long MOST_LOOKS = 400_000;

  private final Instance instance;
  private final WaveTraffic traffic;
  private final List<Leg> legs;
  private final Set<Integer> neverStopped;
  private final SeededRandom random;
  private final Map<Integer, Integer> parkings = new HashMap<>();
  private final Map<Integer, Leg> nextLeg = new LinkedHashMap<>();
  private final Map<Integer, List<Integer>> leavingServer = new HashMap<>();
  private final Map<Long, List<Integer>> leavingCell = new HashMap<>();
  private final Map<Integer, Integer> legsLeft = new HashMap<>();
  private @Nullable Ledger end;
  private long looks;

  Deadlocks(
      Instance instance,
      WaveTraffic traffic,
      List<Leg> legs,
      Set<Integer> neverStopped,
      SeededRandom random) {
    this.instance = instance;
    this.traffic = traffic;
    this.legs = legs;
    this.neverStopped = neverStopped;
    this.random = random;
  }

  long work() {
    return 20 * looks;
  }

  /** Starts a leg in each circle that it can break, and returns whether there was one. */
  boolean breakSome(List<Leg> pending) {
    index(pending);
    List<Leg> due = List.copyOf(new LinkedHashSet<>(nextLeg.values()));
    Set<Integer> seen = new HashSet<>();
    for (Leg start : due) {
      List<Leg> path = new ArrayList<>();
      Leg at = start;
      while (at != null && seen.add(at.leader())) {
        path.add(at);
        List<Integer> blockers = blockers(at);
        at = blockers.isEmpty() ? null : nextLeg.get(blockers.get(random.below(blockers.size())));
      }
      if (at != null && path.contains(at)) {
        breakOne(path.subList(path.indexOf(at), path.size()), pending);
      }
    }
    if (traffic.isIdle()) {
      breakOne(due, pending);
    }
    return !traffic.isIdle();
  }

  private void index(List<Leg> pending) {
    Stream.of(nextLeg, leavingServer, leavingCell, legsLeft).forEach(Map::clear);
    for (Leg leg : pending) {
      if (legsLeft.merge(leg.leader(), 1, Integer::sum) == 1) {
        for (int job : traffic.movers(leg)) {
          nextLeg.put(job, leg);
          if (!traffic.isStopped(job)) {
            leavingServer.computeIfAbsent(traffic.place(job), unused -> new ArrayList<>()).add(job);
            traffic
                .cellsCrossed(job, leg.to(), traffic.place(job))
                .forEach(
                    cell ->
                        leavingCell.computeIfAbsent(cell, unused -> new ArrayList<>()).add(job));
          }
        }
      }
    }
    looks += 3L * pending.size();
  }

  /** Returns the jobs that are due to leave the rack, or else the server, that a leg waits for. */
  private List<Integer> blockers(Leg leg) {
    long cell = traffic.fullCell(leg);
    return cell >= 0
        ? leavingCell.getOrDefault(cell, List.of())
        : traffic.hasRoom(leg) ? List.of() : leavingServer.getOrDefault(leg.to(), List.of());
  }

  private void breakOne(List<Leg> circle, List<Leg> pending) {
    List<Leg> candidates = circle.stream().filter(leg -> !traffic.isMoving(leg.leader())).toList();
    if (!candidates.stream().anyMatch(leg -> redirect(leg, pending))
        && !stopInFrontOf(candidates, pending)) {
      for (int i = 0, first = random.below(Math.max(1, candidates.size()));
          i < candidates.size();
          i++) {
        if (park(candidates.get((first + i) % candidates.size()))) {
          return;
        }
      }
    }
  }

  private boolean redirect(Leg leg, List<Leg> pending) {
    if (legsLeft.getOrDefault(leg.leader(), 0) > 1) {
      return false;
    }
    Leg other = detour(leg, server -> staysLegal(leg, server));
    if (other != null) {
      leg.jobs().forEach(job -> end().move(job, leg.to(), other.to()));
      pending.remove(leg);
      traffic.start(other);
    }
    return other != null;
  }

  /** Returns whether the end state would be as good with a leg ending on another server. */
  private boolean staysLegal(Leg leg, int server) {
    Ledger ledger = end();
    int surplus = ledger.spread().surplus();
    leg.jobs().forEach(job -> ledger.move(job, leg.to(), server));
    boolean legal = ledger.legal(server) && ledger.spread().surplus() <= surplus;
    leg.jobs().forEach(job -> ledger.move(job, server, leg.to()));
    return legal;
  }

  private Ledger end() {
    if (end == null) {
      int[] target = instance.homes();
      legs.forEach(leg -> leg.jobs().forEach(job -> target[job] = leg.to()));
      end = Ledger.at(instance, target);
    }
    return end;
  }

  private boolean park(Leg leg) {
    boolean waitedFor = traffic.place(leg.leader()) != Instance.NOWHERE;
    Leg aside =
        waitedFor && parkings.getOrDefault(leg.leader(), 0) < MOST_PARKINGS
            ? detour(leg, server -> true)
            : null;
    if (aside != null) {
      parkings.merge(leg.leader(), 1, Integer::sum);
      traffic.start(aside);
    }
    return aside != null;
  }

  /** Returns a leg to another server that can start now. All of a bundle must be on the move. */
  private @Nullable Leg detour(Leg leg, IntPredicate suitable) {
    if (traffic.movers(leg).size() < leg.jobs().size()
        || leg.jobs().stream().anyMatch(traffic::isStopped)) {
      return null;
    }
    int first = random.below(instance.servers());
    for (int i = 0; i < instance.servers() && looks < MOST_LOOKS; i++, looks++) {
      int server = (first + i) % instance.servers();
      if (server != leg.to()
          && leg.jobs().stream()
              .allMatch(job -> traffic.place(job) != server && instance.mayEnter(job, server))
          && traffic.canStart(leg.towards(server))
          && suitable.test(server)) {
        return leg.towards(server);
      }
    }
    return null;
  }

  /** Starts the leg for which the fewest and cheapest jobs must stop. */
  private boolean stopInFrontOf(List<Leg> candidates, List<Leg> pending) {
    Leg best = null;
    List<Integer> fewest = List.of();
    for (Leg leg : candidates) {
      List<Integer> stops = stopsThatFree(leg);
      if (!stops.isEmpty() && (best == null || harm(stops) < harm(fewest))) {
        best = leg;
        fewest = stops;
      }
    }
    if (best == null) {
      return false;
    }
    for (int job : fewest) {
      traffic.stop(job, targetOf(job));
    }
    pending.remove(best);
    traffic.start(best);
    return true;
  }

  private double harm(List<Integer> stops) {
    return stops.stream().mapToDouble(this::harm).sum();
  }

  /** The number of stops counts most, then the search's suggestion, then the cost. */
  private double harm(int job) {
    return 1
        + (requireNonNull(nextLeg.get(job)).stopSuggested() ? 0 : 0.01)
        + 1e-12 * instance.cost(job);
  }

  /** Returns jobs that must all stop for a leg to start; none if no such jobs were found. */
  private List<Integer> stopsThatFree(Leg leg) {
    List<Integer> stops = new ArrayList<>();
    while (!traffic.canStart(leg)) {
      looks += 1 + blockers(leg).size();
      Optional<Integer> next =
          blockers(leg).stream()
              .filter(job -> !neverStopped.contains(job) && traffic.mayStop(job))
              .min(Comparator.comparingDouble(this::harm));
      if (next.isEmpty()) {
        stops.forEach(traffic::resume);
        return List.of();
      }
      traffic.tryStop(next.get(), targetOf(next.get()));
      stops.add(next.get());
    }
    for (int job : List.copyOf(stops)) {
      traffic.resume(job);
      if (traffic.canStart(leg)) {
        stops.remove((Integer) job);
      } else {
        traffic.tryStop(job, targetOf(job));
      }
    }
    stops.forEach(traffic::resume);
    return stops;
  }

  private int targetOf(int job) {
    return requireNonNull(nextLeg.get(job)).to();
  }
}
