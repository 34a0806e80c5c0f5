package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;

/**
 * Hands out what room there is in order of need: to stranded jobs by priority, then to the worst
 * overload, one job at a time, and last to drains and broken rules. It harms nothing.
 */
public final class OrderedRelief {
  /** Of a server's jobs, so many of the largest are compared for each move. */
  private static final int MOST_COMPARED = 64;

  /** The probes for room that all troubled jobs share, before each gets only a few. */
  private static final int PROBES = 1_000_000;

  private static final int MOST_ROUNDS = 8;

  /** One resource of one server, with the jobs that could still relieve it, smallest first. */
  private record ResourceExcess(double share, int server, int resource, IntList jobs)
      implements Comparable<ResourceExcess> {
    /** The worst comes first. */
    @Override
    public int compareTo(ResourceExcess other) {
      int order = Double.compare(other.share, share);
      order = order != 0 ? order : Integer.compare(server, other.server);
      return order != 0 ? order : Integer.compare(resource, other.resource);
    }
  }

  private final Placement placement;
  private final Instance instance;
  private final WorkBudget budget;
  private final RoomIndex index;
  private final RoomMaker roomMaker;
  private final boolean[] triedWhole;
  private int gains;

  private OrderedRelief(Instance instance, int steps, long work, WorkBudget whole) {
    this.instance = instance;
    budget = GreedyRepair.budget(instance, whole);
    placement = new Placement(instance);
    long troubled = 1;
    for (int job = 0; job < instance.jobs(); job++) {
      troubled += instance.stranded(job) || placement.brokenAtFirst(instance.home(job)) ? 1 : 0;
    }
    index = new RoomIndex(placement, server -> true, (int) (PROBES / troubled), budget);
    roomMaker = new RoomMaker(placement, steps, whole.stage(0, work), this::changed);
    triedWhole = new boolean[instance.servers()];
    budget.spend(2L * instance.jobs() * (2 + instance.resources()));
  }

  /**
   * Returns where that leaves the jobs. Moves that need no other are made even if the budget is
   * exhausted.
   *
   * @param steps how long it may search each time that room has to be made; 0 for not at all
   * @param work the most that all such searches may take
   */
  public static Placement of(Instance instance, int steps, long work, WorkBudget budget) {
    OrderedRelief relief = new OrderedRelief(instance, steps, work, budget);
    // A server that has come within its capacity offers room in turn.
    for (int round = 0, before = -1;
        round < MOST_ROUNDS && relief.gains > before && !relief.budget.exhausted();
        round++) {
      before = relief.gains;
      relief.placeStranded();
      relief.shrinkOverloads();
      relief.mendRules();
    }
    return relief.placement;
  }

  private void placeStranded() {
    placeByPriority(
        IntList.filter(
            Sorting.range(instance.jobs()),
            job -> instance.stranded(job) && placement.serverOf(job) == instance.home(job)));
  }

  private void mendRules() {
    IntList misplaced = new IntList();
    IntList crowded = new IntList();
    for (int server = 0; server < instance.servers(); server++) {
      if (!instance.isDown(server) && !placement.legal(server)) {
        for (int job : placement.jobsOn(server).toArray()) {
          if (placement.misplaced(job)) {
            misplaced.add(job);
          } else if (placement.crowded(job) && !instance.pinned(job)) {
            crowded.add(job);
          }
        }
      }
    }
    placeByPriority(misplaced.toArray());
    roomMaker.renewPatience();
    int[] order = Sorting.by(Sorting.by(crowded.toArray(), placement::size), instance::cost);
    for (int job : order) {
      gains +=
          placement.crowded(job) && moveStraight(job, server -> placement.thinsOut(job, server))
              ? 1
              : 0;
    }
    for (int job : order) {
      gains += placement.crowded(job) && roomMaker.move(job) ? 1 : 0;
    }
    budget.spend(instance.jobs() + 4L * instance.servers());
  }

  private void placeByPriority(int[] all) {
    int[] free = IntList.filter(all, job -> !instance.pinned(job));
    int[] jobs =
        Sorting.by(Sorting.by(free, placement::size), job -> -1.0 * instance.priority(job));
    roomMaker.renewPatience();
    for (int start = 0, end = 0; start < jobs.length; start = end) {
      while (end < jobs.length && instance.priority(jobs[end]) == instance.priority(jobs[start])) {
        end++;
      }
      placeMost(Arrays.copyOfRange(jobs, start, end));
    }
  }

  /** Largest first packs best, and smallest first places most where not all fit. */
  private void placeMost(int[] smallestFirst) {
    int[] sources = Arrays.stream(smallestFirst).map(placement::serverOf).toArray();
    int[] largestFirst = Sorting.by(smallestFirst, job -> -placement.size(job));
    int placed = moveAllStraight(largestFirst);
    if (placed < smallestFirst.length && placed > 0 && !budget.exhausted()) {
      int[] targets = Arrays.stream(smallestFirst).map(placement::serverOf).toArray();
      put(smallestFirst, sources);
      if (moveAllStraight(smallestFirst) <= placed) {
        put(smallestFirst, targets);
      }
    }
    for (int i = 0; i < sources.length; i++) {
      int job = smallestFirst[i];
      gains += placement.serverOf(job) != sources[i] || roomMaker.move(job) ? 1 : 0;
    }
  }

  private int moveAllStraight(int[] jobs) {
    int moved = 0;
    for (int job : jobs) {
      moved += moveStraight(job) ? 1 : 0;
    }
    return moved;
  }

  private void shrinkOverloads() {
    Queue<ResourceExcess> worstFirst = new PriorityQueue<>();
    for (int server = 0; server < instance.servers(); server++) {
      for (int r = 0; r < instance.resources() && !instance.isDown(server); r++) {
        if (placement.free(server, r) < 0) {
          worstFirst.add(overload(server, r));
        }
      }
    }
    Arrays.fill(triedWhole, false);
    roomMaker.renewPatience();
    while (!worstFirst.isEmpty() && !budget.exhausted()) {
      ResourceExcess worst = worstFirst.remove();
      int server = worst.server();
      int resource = worst.resource();
      if (placement.overloadShare(server, resource) < worst.share() || shrink(worst)) {
        double share = placement.overloadShare(server, resource);
        if (share > 0) {
          worstFirst.add(new ResourceExcess(share, server, resource, worst.jobs()));
        }
      }
      budget.spend(40);
    }
  }

  private ResourceExcess overload(int server, int resource) {
    int[] jobs =
        IntList.filter(
            placement.jobsOn(server).toArray(),
            job -> !instance.pinned(job) && instance.load(job, resource) > 0);
    budget.spend(20L * jobs.length);
    return new ResourceExcess(
        placement.overloadShare(server, resource),
        server,
        resource,
        new IntList(Sorting.by(jobs, job -> (double) instance.load(job, resource))));
  }

  private boolean shrink(ResourceExcess overload) {
    int server = overload.server();
    IntList jobs = overload.jobs();
    while (!jobs.isEmpty()) {
      int from = Math.max(0, jobs.size() - MOST_COMPARED);
      int choice = Math.max(from, GreedyRepair.mostUseful(placement, server, jobs, from, budget));
      int job = jobs.get(choice);
      jobs.swapRemove(choice);
      if (placement.serverOf(job) == server && moveStraight(job)) {
        gains++;
        return true;
      }
    }
    boolean shrunk = !triedWhole[server] && roomMaker.relieve(server);
    triedWhole[server] = true;
    shrunk = shrunk || makeRoomForSmallest(server, overload.resource());
    gains += shrunk ? 1 : 0;
    return shrunk;
  }

  private boolean makeRoomForSmallest(int server, int resource) {
    int smallest = Placement.NO_JOB;
    for (int job : placement.jobsOn(server).toArray()) {
      if (!instance.pinned(job)
          && instance.load(job, resource) > 0
          && (smallest == Placement.NO_JOB || placement.size(job) < placement.size(smallest))) {
        smallest = job;
      }
    }
    budget.spend(4L * placement.jobsOn(server).size());
    return smallest != Placement.NO_JOB && roomMaker.move(smallest);
  }

  private boolean moveStraight(int job) {
    return moveStraight(job, server -> true);
  }

  private boolean moveStraight(int job, IntPredicate helps) {
    int target = budget.exhausted() ? Instance.NOWHERE : index.bestFit(job, helps);
    if (target != Instance.NOWHERE) {
      put(job, target);
    }
    return target != Instance.NOWHERE;
  }

  private void put(int[] jobs, int[] servers) {
    for (int i = 0; i < jobs.length; i++) {
      put(jobs[i], servers[i]);
    }
  }

  private void put(int job, int target) {
    int source = placement.serverOf(job);
    if (source != target) {
      placement.move(job, target);
      changed(source);
      changed(target);
    }
  }

  private void changed(int server) {
    if (server != Instance.NOWHERE) {
      index.update(server);
      roomMaker.note(server);
    }
  }
}
