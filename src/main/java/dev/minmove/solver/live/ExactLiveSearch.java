package dev.minmove.solver.live;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A* over assignments, one live move at a time. That covers every live plan, as the moves of a safe
 * wave are also safe one after another.
 */
final class ExactLiveSearch {
  /** The bound when there is no live repair at all. */
  static final long NO_REPAIR = Long.MAX_VALUE;

  private static final long MOST_BYTES = 48L << 20;
  private static final int BYTES_PER_NODE = 144;
  private static final int NO_JOB = -1;

  /** An assignment, as the jobs that are not at home, in order, each with its server. */
  private static final class Away {
    private final long[] entries;

    Away(long[] entries) {
      this.entries = entries;
    }

    Away with(int job, int server, int home) {
      long[] next = new long[entries.length + 1];
      int size = 0;
      for (long entry : entries) {
        if (entry >> Integer.SIZE != job) {
          next[size++] = entry;
        }
      }
      if (server != home) {
        next[size++] = (long) job << Integer.SIZE | server;
      }
      Arrays.sort(next, 0, size);
      return new Away(size == next.length ? next : Arrays.copyOf(next, size));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Away that && Arrays.equals(entries, that.entries);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (long entry : entries) {
        hash = (hash ^ entry ^ (hash >>> 29)) * 0x9E3779B97F4A7C15L;
      }
      return Long.hashCode(hash);
    }
  }

  private record LiveState(
      @Nullable LiveState parent,
      int job,
      int server,
      Away away,
      long cost,
      long toGo,
      int number) {}

  private final LiveMoveTrail trail;
  private final Instance instance;
  private final WorkBudget budget;
  private final long toBeat;
  private final Map<Away, LiveState> cheapest = new HashMap<>();
  private final Queue<LiveState> open =
      new PriorityQueue<>(
          Comparator.comparingLong((LiveState node) -> node.cost + node.toGo)
              .thenComparingLong(LiveState::toGo)
              .thenComparingInt(LiveState::number));
  private long bytes;
  private int nodes;

  /** Looks only for plans that cost less than {@code toBeat}, which may be {@link #NO_REPAIR}. */
  ExactLiveSearch(LiveMoveTrail trail, WorkBudget budget, long toBeat) {
    this.trail = trail;
    this.budget = budget;
    this.toBeat = toBeat;
    instance = trail.instance();
  }

  /**
   * Searches until the budget or its memory is spent. If it finds the cheapest plan, the trail is
   * left at its end.
   *
   * @return a cost below which there is no live repair
   */
  long run() {
    trail.rewindTo(0);
    long toGo = Arrays.stream(trail.unplacedJobs()).mapToLong(instance::cost).sum();
    for (int server : trail.brokenServers()) {
      toGo += LeavingBound.of(trail, server, NO_JOB, budget);
    }
    add(new LiveState(null, NO_JOB, Instance.NOWHERE, new Away(new long[0]), 0, toGo, 0));
    long bound = 0;
    for (LiveState node = open.poll(); node != null; node = open.poll()) {
      if (cheapest.getOrDefault(node.away, node).number == node.number) {
        bound = Math.max(bound, node.cost + node.toGo);
        goTo(node);
        // The bound is zero only where no server is broken.
        if ((node.toGo == 0 && trail.occupancy().spread().surplus() == 0) || !expand(node)) {
          return bound;
        }
      }
    }
    return toBeat;
  }

  private void goTo(LiveState node) {
    if (node.parent == null) {
      trail.rewindTo(0);
    } else {
      goTo(node.parent);
      trail.move(node.job, node.server);
    }
    budget.spend(30);
  }

  /** Returns false if it had to give up. */
  private boolean expand(LiveState node) {
    for (int job : trail.unplacedJobs()) {
      if (!addMoves(node, job, node.toGo - instance.cost(job))) {
        return false;
      }
    }
    for (int server = 0; server < instance.servers(); server++) {
      long share =
          trail.occupancy().legal(server) ? 0 : LeavingBound.of(trail, server, NO_JOB, budget);
      for (int job : trail.jobsOn(server)) {
        long rest = share == 0 ? 0 : LeavingBound.of(trail, server, job, budget);
        if (!addMoves(node, job, node.toGo - share + rest)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean addMoves(LiveState node, int job, long toGo) {
    long cost = node.cost + instance.cost(job);
    if (!instance.pinned(job) && cost + toGo < toBeat) {
      budget.spend(2L * instance.servers());
      for (int server = 0; server < instance.servers() && bytes < MOST_BYTES; server++) {
        if (trail.mayMove(job, server)) {
          Away away = node.away.with(job, server, instance.home(job));
          add(new LiveState(node, job, server, away, cost, toGo, ++nodes));
        }
      }
    }
    return bytes < MOST_BYTES && !budget.exhausted();
  }

  private void add(LiveState node) {
    budget.spend(100 + 4L * node.away.entries.length);
    LiveState known = cheapest.get(node.away);
    if (node.cost + node.toGo < toBeat && (known == null || node.cost < known.cost)) {
      cheapest.put(node.away, node);
      open.add(node);
      bytes += BYTES_PER_NODE + (long) Long.BYTES * node.away.entries.length;
    }
  }
}
