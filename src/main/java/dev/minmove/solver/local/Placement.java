package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Where every job is during a search, legally or not, with an undo trail. */
public final class Placement {
  static final int NO_JOB = Ledger.NO_JOB;

  private final Instance instance;
  private final int resources;
  private final int[] serverOf;
  private final int[] position;
  private final @Nullable IntList[] hosted;
  private final @Nullable IntList[] leavers;
  private final int[] placeAmongLeavers;
  private final Ledger ledger;
  private final @Nullable CrowdedDomains crowded;
  private final long[] costOfLeavers;
  private final double[] perTypicalLoad;

  private final IntSet moved;
  private final boolean[] brokenAtFirst;
  private final int[] tolerated;
  private final IntList trail = new IntList();
  private boolean recording;
  private long cost;

  /** Starts with every job at home. */
  public Placement(Instance instance) {
    this.instance = instance;
    resources = instance.resources();
    serverOf = instance.homes();
    position = new int[instance.jobs()];
    hosted = new IntList[instance.servers()];
    leavers = new IntList[instance.servers()];
    placeAmongLeavers = new int[instance.jobs()];
    ledger = new Ledger(instance);
    crowded =
        instance.rules().spreads() ? new CrowdedDomains(instance, ledger.spread(), serverOf) : null;
    costOfLeavers = new long[instance.servers()];
    moved = new IntSet(instance.jobs());
    brokenAtFirst = new boolean[instance.servers()];
    tolerated = new int[instance.servers()];
    perTypicalLoad = new double[resources];
    for (int job = 0; job < instance.jobs(); job++) {
      for (int r = 0; r < resources; r++) {
        perTypicalLoad[r] += (double) instance.load(job, r);
      }
    }
    Arrays.setAll(perTypicalLoad, r -> instance.jobs() / Math.max(1, perTypicalLoad[r]));
    for (int server = 0; server < brokenAtFirst.length; server++) {
      brokenAtFirst[server] = !ledger.legal(server);
    }
  }

  Instance instance() {
    return instance;
  }

  int serverOf(int job) {
    return serverOf[job];
  }

  /** Returns every job's server. The array is live: do not change it. */
  public int[] servers() {
    return serverOf;
  }

  public long cost() {
    return cost;
  }

  /** Returns the cost of the jobs that have left a server. */
  long costOfLeavers(int server) {
    return costOfLeavers[server];
  }

  /** Returns the jobs that have left a server. */
  IntList leaversOf(int server) {
    IntList jobs = leavers[server];
    if (jobs == null) {
      jobs = new IntList();
      leavers[server] = jobs;
    }
    return jobs;
  }

  /** Returns the jobs that are not at home. */
  IntSet moved() {
    return moved;
  }

  /** Built on first use, so that an easy repair touches only the servers that it concerns. */
  IntList jobsOn(int server) {
    IntList jobs = hosted[server];
    if (jobs == null) {
      jobs = new IntList(instance.residents(server));
      hosted[server] = jobs;
      for (int i = 0; i < jobs.size(); i++) {
        position[jobs.get(i)] = i;
      }
    }
    return jobs;
  }

  /** Returns the room left; negative for an overload. */
  long free(int server, int resource) {
    return ledger.free(server, resource);
  }

  /** Returns an amount in average jobs, which makes resources comparable. */
  double relative(long amount, int resource) {
    return amount * perTypicalLoad[resource];
  }

  /** Returns a server's room in its scarcest resource, in average jobs. */
  double leastRoom(int server) {
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < resources; r++) {
      least = Math.min(least, relative(free(server, r), r));
    }
    return least;
  }

  double size(int job) {
    double size = 0;
    for (int r = 0; r < resources; r++) {
      size += relative(instance.load(job, r), r);
    }
    return size;
  }

  /** Returns whether a server breaks no rule, and holds no member of an overfull rack. */
  public boolean legal(int server) {
    return ledger.legal(server) && (crowded == null || crowded.of(server, NO_JOB, NO_JOB) == 0);
  }

  /** Returns whether a server breaks a rule of its own with every job at home. */
  public boolean brokenAtFirst(int server) {
    return brokenAtFirst[server];
  }

  /** Returns whether every job has a place and every server is legal. */
  public boolean complete() {
    for (int server = 0; server < instance.servers(); server++) {
      if (!legal(server)) {
        return false;
      }
    }
    for (int server : serverOf) {
      if (server == Instance.NOWHERE) {
        return false;
      }
    }
    return true;
  }

  boolean overloaded(int server) {
    return ledger.overloaded(server);
  }

  double overloadShare(int server, int resource) {
    return instance.overloadShare(ledger, server, resource);
  }

  /** Returns whether a job that has a server is in a quota that is exceeded there. */
  boolean crowded(int job) {
    return ledger.crowded(job, serverOf[job]);
  }

  /** Returns whether a move would take a job out of a quota that is exceeded. */
  boolean thinsOut(int job, int target) {
    for (Seat seat : instance.rules().spreadSeats(job)) {
      if (ledger.spread().members(seat, serverOf[job]) > seat.most()
          && ledger.spread().crosses(seat, serverOf[job], target)) {
        return true;
      }
    }
    return ledger.crowdedSeat(job, serverOf[job]) != null;
  }

  /** Leaves a server's present surplus in quotas out of its {@link #excess} from now on. */
  void tolerateConflicts(int server) {
    tolerated[server] = surplus(server, NO_JOB, NO_JOB);
  }

  private int surplus(int server, int coming, int going) {
    return ledger.surplus(server, coming, going)
        + (crowded == null ? 0 : crowded.of(server, coming, going));
  }

  /** Returns whether a job is on no server, or on one where it may not stay. */
  boolean misplaced(int job) {
    return serverOf[job] == Instance.NOWHERE || !instance.allows(job, serverOf[job]);
  }

  /** Returns whether a legal server would still be legal with one more job. */
  boolean fits(int job, int server) {
    return ledger.hasPlace(job, server)
        && instance.allows(job, server)
        && ledger.spread().fits(job, serverOf[job], server);
  }

  /**
   * Returns a server's overload in average jobs, plus its surplus in quotas, as they would be with
   * one job coming and one going. Either may be {@link #NO_JOB}.
   */
  double excess(int server, int coming, int going) {
    double excess = 0;
    for (int r = 0; r < resources; r++) {
      long room = ledger.free(server, r);
      if (coming != NO_JOB) {
        room -= instance.load(coming, r);
      }
      if (going != NO_JOB) {
        room += instance.load(going, r);
      }
      excess -= Math.min(room, 0) * perTypicalLoad[r];
    }
    return instance.rules().counters() == 0
        ? excess
        : excess + Math.max(0, surplus(server, coming, going) - tolerated[server]);
  }

  /** Returns by how much the cost would rise if a job went to a server. */
  long costChange(int job, int target) {
    int home = instance.home(job);
    return (target == home ? 0L : instance.cost(job))
        - (serverOf[job] == home ? 0L : instance.cost(job));
  }

  void move(int job, int target) {
    int source = serverOf[job];
    if (recording) {
      trail.add(job);
      trail.add(source);
    }
    long change = costChange(job, target);
    cost += change;
    if (instance.home(job) != Instance.NOWHERE && source != target) {
      costOfLeavers[instance.home(job)] += change;
      IntList gone = leaversOf(instance.home(job));
      if (source == instance.home(job)) {
        placeAmongLeavers[job] = gone.size();
        gone.add(job);
      } else if (target == instance.home(job)) {
        placeAmongLeavers[gone.get(gone.size() - 1)] = placeAmongLeavers[job];
        gone.swapRemove(placeAmongLeavers[job]);
      }
    }
    if (source != Instance.NOWHERE) {
      IntList jobs = jobsOn(source);
      position[jobs.get(jobs.size() - 1)] = position[job];
      jobs.swapRemove(position[job]);
    }
    if (target != Instance.NOWHERE) {
      IntList jobs = jobsOn(target);
      position[job] = jobs.size();
      jobs.add(job);
    }
    ledger.move(job, source, target);
    serverOf[job] = target;
    moved.set(job, target != instance.home(job));
    if (crowded != null) {
      crowded.moved(job, source, target);
    }
  }

  /**
   * Hands over the servers that moves among others have made legal or illegal since the last call.
   */
  void takeBystanders(IntConsumer listener) {
    if (crowded != null) {
      crowded.takeChanged(listener);
    }
  }

  /** Starts recording moves, so that they can be undone. */
  void begin() {
    recording = true;
  }

  /**
   * Returns whether no move since {@link #begin} has added a member to a quota that is exceeded.
   */
  boolean moversKeepTheirQuotas() {
    for (int i = 0; i < trail.size(); i += 2) {
      int job = trail.get(i);
      int server = serverOf[job];
      if (server != instance.home(job) && ledger.crowdedSeat(job, server) != null) {
        return false;
      }
      for (Seat seat : instance.rules().spreadSeats(job)) {
        if (ledger.spread().crosses(seat, instance.home(job), server)
            && ledger.spread().members(seat, server) > seat.most()) {
          return false;
        }
      }
    }
    return true;
  }

  /** Keeps the moves since {@link #begin}, telling the caller of each server that they changed. */
  void commit(IntConsumer changed) {
    recording = false;
    while (!trail.isEmpty()) {
      int source = trail.removeLast();
      changed.accept(serverOf[trail.removeLast()]);
      if (source != Instance.NOWHERE) {
        changed.accept(source);
      }
    }
    takeBystanders(changed);
  }

  /** Undoes the moves since {@link #begin}, telling the caller of each server that changes. */
  void rollBack(IntConsumer changed) {
    recording = false;
    while (!trail.isEmpty()) {
      int source = trail.removeLast();
      int job = trail.removeLast();
      int target = serverOf[job];
      move(job, source);
      changed.accept(target);
      if (source != Instance.NOWHERE) {
        changed.accept(source);
      }
    }
    takeBystanders(changed);
  }
}
