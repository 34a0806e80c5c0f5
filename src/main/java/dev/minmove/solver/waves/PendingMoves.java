package dev.minmove.solver.waves;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import java.util.Arrays;

/**
 * The moves to an end state, numbered in order of source, those of new jobs first. A move's job and
 * target may be changed; its source may not.
 */
public final class PendingMoves {
  private final Instance instance;
  private final int[] job;
  private final int[] from;
  private final int[] to;
  // The moves that leave server s are those from ends[s] up to ends[s + 1].
  private final int[] ends;

  // The moves to one server form a doubly linked list.
  private final int[] firstArrival;
  private final int[] nextArrival;
  private final int[] previousArrival;

  PendingMoves(Instance instance, int[] target) {
    this.instance = instance;
    ends = new int[instance.servers() + 2];
    for (int each = 0; each < target.length; each++) {
      if (target[each] != instance.home(each)) {
        ends[instance.home(each) + 2]++;
      }
    }
    for (int i = 1; i < ends.length; i++) {
      ends[i] += ends[i - 1];
    }
    job = new int[ends[ends.length - 1]];
    from = new int[job.length];
    to = new int[job.length];
    firstArrival = new int[instance.servers()];
    Arrays.fill(firstArrival, -1);
    nextArrival = new int[job.length];
    previousArrival = new int[job.length];
    for (int each = 0; each < target.length; each++) {
      if (target[each] != instance.home(each)) {
        int move = ends[instance.home(each) + 1]++;
        from[move] = instance.home(each);
        link(move, each, target[each]);
      }
    }
  }

  public Instance instance() {
    return instance;
  }

  public int size() {
    return job.length;
  }

  public int job(int move) {
    return job[move];
  }

  /** Returns a move's source, or {@link Instance#NOWHERE} for a new job. */
  public int from(int move) {
    return from[move];
  }

  public int to(int move) {
    return to[move];
  }

  /** Returns the first move that leaves a server. */
  public int first(int server) {
    return ends[server];
  }

  /** Returns the number after that of the last move that leaves a server. */
  public int end(int server) {
    return ends[server + 1];
  }

  /** Changes a move. The order stays valid only if {@link MoveOrder#reorder} then succeeds. */
  public void set(int move, int newJob, int target) {
    if (previousArrival[move] < 0) {
      firstArrival[to[move]] = nextArrival[move];
    } else {
      nextArrival[previousArrival[move]] = nextArrival[move];
    }
    if (nextArrival[move] >= 0) {
      previousArrival[nextArrival[move]] = previousArrival[move];
    }
    link(move, newJob, target);
  }

  private void link(int move, int newJob, int target) {
    job[move] = newJob;
    to[move] = target;
    previousArrival[move] = -1;
    nextArrival[move] = firstArrival[target];
    if (firstArrival[target] >= 0) {
      previousArrival[firstArrival[target]] = move;
    }
    firstArrival[target] = move;
  }

  /** Returns a move to a server, or -1. */
  int firstArrival(int server) {
    return firstArrival[server];
  }

  /** Returns the next move to the same server, or -1. */
  int nextArrival(int move) {
    return nextArrival[move];
  }

  /** A cheap job is the least harm to stop, and a small one the easiest to park instead. */
  boolean lighter(int move, int other, Ledger ledger) {
    return instance.cost(job[move]) != instance.cost(job[other])
        ? instance.cost(job[move]) < instance.cost(job[other])
        : ledger.share(job[move], from[move]) < ledger.share(job[other], from[other]);
  }

  /** Returns the servers that a job leaves, in order. */
  int[] sources() {
    int[] sources = new int[from.length];
    int count = 0;
    for (int move = first(0); move < from.length; move = end(from[move])) {
      sources[count++] = from[move];
    }
    return Arrays.copyOf(sources, count);
  }

  SerialStep step(SerialStep.StepAction kind, int move) {
    return new SerialStep(kind, job[move], from[move], to[move]);
  }
}
