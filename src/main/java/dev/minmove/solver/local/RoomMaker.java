package dev.minmove.solver.local;

import dev.minmove.solver.bound.OverloadBound;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.WorkBudget;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes room where no single move helps, by rearranging the servers that are within capacity. An
 * attempt is undone unless they all end within it again, with no more conflicts than before.
 */
final class RoomMaker {
  /** After so many failures in a row, the rest of a list of troubles is taken to be hopeless. */
  private static final int PATIENCE = 12;

  private final Placement placement;
  private final Instance instance;
  private final WorkBudget budget;
  private final int steps;
  private final IntConsumer listener;
  private final IntSet changed;
  private final long[] leastLeaving;
  private final double[] roomCounted;
  private final double[] totalRoom;
  private @Nullable ChainSearch search;
  private int failures;

  /** Takes the steps that one attempt may make, and who to tell of the servers that it changes. */
  RoomMaker(Placement placement, int steps, WorkBudget budget, IntConsumer listener) {
    this.placement = placement;
    this.steps = steps;
    this.budget = budget;
    this.listener = listener;
    instance = placement.instance();
    changed = new IntSet(instance.servers());
    leastLeaving = new long[instance.servers()];
    totalRoom = new double[instance.resources()];
    roomCounted = new double[instance.servers() * totalRoom.length];
  }

  /** Takes note that a server's jobs have changed. */
  void note(int server) {
    if (server != Instance.NOWHERE) {
      changed.set(server, true);
    }
  }

  /** Starts on another list of troubles. */
  void renewPatience() {
    failures = 0;
  }

  /** Returns whether a job was taken off its server, or given its first. */
  boolean move(int job) {
    if (!ready()) {
      return false;
    }
    int source = placement.serverOf(job);
    for (int r = 0; r < totalRoom.length && !inPlay(source); r++) {
      if (instance.load(job, r) > totalRoom[r]) {
        return false;
      }
    }
    begin(instance.cost(job));
    boolean started = search().force(job);
    if (started && inPlay(source)) {
      placement.tolerateConflicts(source);
      search().refresh(source);
    }
    return finish(started ? steps : -1);
  }

  /** Returns whether an overloaded server was brought within its capacity. */
  boolean relieve(int server) {
    if (!instance.keeps(server) || !ready()) {
      return false;
    }
    for (int r = 0; r < totalRoom.length; r++) {
      if (-placement.free(server, r) > totalRoom[r]) {
        return false;
      }
    }
    leastLeaving[server] = OverloadBound.of(instance, server, budget);
    begin(Math.max(0, leastLeaving[server] - placement.costOfLeavers(server)));
    search().setInPlay(server, true);
    note(server);
    return finish(steps + placement.jobsOn(server).size());
  }

  private boolean inPlay(int server) {
    return server != Instance.NOWHERE && instance.keeps(server) && !placement.overloaded(server);
  }

  private boolean ready() {
    if (steps == 0 || failures >= PATIENCE || budget.exhausted()) {
      return false;
    }
    ChainSearch chains = search();
    placement.takeBystanders(this::note);
    while (!changed.isEmpty()) {
      int server = changed.get(changed.size() - 1);
      changed.set(server, false);
      placement.tolerateConflicts(server);
      chains.setInPlay(server, inPlay(server));
      for (int r = 0; r < totalRoom.length; r++) {
        int cell = server * totalRoom.length + r;
        totalRoom[r] -= roomCounted[cell];
        roomCounted[cell] = inPlay(server) ? (double) placement.free(server, r) : 0;
        totalRoom[r] += roomCounted[cell];
      }
      budget.spend(10);
    }
    return true;
  }

  private ChainSearch search() {
    if (search == null) {
      search = new ChainSearch(placement, leastLeaving, budget);
      for (int server = 0; server < instance.servers(); server++) {
        note(server);
      }
    }
    return search;
  }

  /** The more steps an attempt has, the more other jobs it may move. */
  private void begin(long leastCost) {
    placement.begin();
    double others = Math.sqrt(steps) * search().typicalCost();
    search().setCeiling(placement.cost() + leastCost + (long) others);
  }

  private boolean finish(int stepsAllowed) {
    ChainSearch chains = search();
    for (int i = 0; i < stepsAllowed && !chains.solved() && !budget.exhausted(); i++) {
      chains.step();
    }
    boolean made = stepsAllowed >= 0 && chains.solved() && placement.moversKeepTheirQuotas();
    if (made) {
      placement.commit(listener);
    } else {
      placement.rollBack(this::note);
    }
    failures = made ? 0 : failures + 1;
    return made;
  }
}
