package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Finds a server with room for a job without looking at them all: a tree that holds, for each range
 * of open servers, the most room in each resource.
 */
final class RoomIndex {
  /** The best of this many fitting servers packs nearly as well as the best of all. */
  private static final int CANDIDATES = 96;

  /**
   * In several resources the tree may prune little, and a search for no room must still end soon.
   */
  private static final int MAX_PROBES = 400;

  private final Placement placement;
  private final Instance instance;
  private final WorkBudget budget;
  private final IntPredicate open;
  private final int leastProbes;
  private final int resources;
  private final int leaves;
  private final long[] mostRoom;
  private int cursor;
  private int patience = MAX_PROBES;

  /** Takes which of the ACTIVE servers are open, and how long to look for room at the least. */
  RoomIndex(Placement placement, IntPredicate open, int leastProbes, WorkBudget budget) {
    this.open = open;
    this.leastProbes = leastProbes;
    this.placement = placement;
    this.budget = budget;
    instance = placement.instance();
    resources = instance.resources();
    leaves = Integer.highestOneBit(2 * Math.max(1, instance.servers()) - 1);
    mostRoom = new long[2 * leaves * resources];
    Arrays.fill(mostRoom, -1);
    for (int server = 0; server < instance.servers(); server++) {
      setLeaf(server);
    }
    for (int node = leaves - 1; node > 0; node--) {
      setParent(node);
    }
    budget.spend(mostRoom.length);
  }

  void update(int server) {
    setLeaf(server);
    for (int node = (leaves + server) / 2; node > 0; node /= 2) {
      setParent(node);
    }
    budget.spend(8L * resources);
  }

  private void setLeaf(int server) {
    boolean takes = instance.accepts(server) && !placement.overloaded(server) && open.test(server);
    for (int r = 0; r < resources; r++) {
      mostRoom[(leaves + server) * resources + r] = takes ? placement.free(server, r) : -1;
    }
  }

  private void setParent(int node) {
    for (int r = 0; r < resources; r++) {
      mostRoom[node * resources + r] =
          Math.max(mostRoom[2 * node * resources + r], mostRoom[(2 * node + 1) * resources + r]);
    }
  }

  /** Returns an open server that the job fills well, or {@link Instance#NOWHERE}. */
  int bestFit(int job, IntPredicate wanted) {
    int best = Instance.NOWHERE;
    double leastLeft = Double.POSITIVE_INFINITY;
    int server = cursor;
    int passed = 0;
    int found = 0;
    int most = Math.max(patience, leastProbes);
    for (int probes = 0; probes < most && passed < leaves && found < CANDIDATES; probes++) {
      int skipped = serversWithoutRoom(job, server);
      if (skipped == 0
          && server != placement.serverOf(job)
          && placement.fits(job, server)
          && wanted.test(server)) {
        found++;
        double left = roomLeft(job, server);
        if (left < leastLeft) {
          leastLeft = left;
          best = server;
        }
      }
      passed += Math.max(1, skipped);
      server = (server + Math.max(1, skipped)) & (leaves - 1);
      budget.spend(2L + resources);
    }
    cursor = server;
    patience = Math.max(MAX_PROBES / 10, Math.min(MAX_PROBES, patience + (found > 0 ? 8 : -4)));
    return best;
  }

  /** Returns how many servers, from this one on, can be passed over at once. */
  private int serversWithoutRoom(int job, int server) {
    int node = leaves + server;
    if (mayFit(job, node)) {
      return 0;
    }
    int width = 1;
    while (node % 2 == 0 && !mayFit(job, node / 2)) {
      node /= 2;
      width *= 2;
    }
    return width;
  }

  private boolean mayFit(int job, int node) {
    for (int r = 0; r < resources; r++) {
      if (instance.load(job, r) > mostRoom[node * resources + r]) {
        return false;
      }
    }
    return true;
  }

  private double roomLeft(int job, int server) {
    double left = 0;
    for (int r = 0; r < resources; r++) {
      left += placement.relative(placement.free(server, r) - instance.load(job, r), r);
    }
    return left;
  }
}
