package dev.minmove.solver.live;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A fleet after some live moves, which can be taken back. A live move never breaks a server, so the
 * only troubles are among those that the fleet started with.
 */
final class LiveMoveTrail {
  private static final int NONE = -1;

  private final Instance instance;
  private final Ledger occupancy;
  private final List<SerialStep> steps = new ArrayList<>();
  private final int[] place;
  private final int[] brokenAtFirst;
  private final int[] newJobs;
  // The jobs on a server form a doubly linked list.
  private final int[] first;
  private final int[] next;
  private final int[] previous;
  private final int[] count;

  LiveMoveTrail(Instance instance) {
    this.instance = instance;
    occupancy = new Ledger(instance);
    place = instance.homes();
    brokenAtFirst =
        IntStream.range(0, instance.servers()).filter(server -> !occupancy.legal(server)).toArray();
    newJobs =
        IntStream.range(0, place.length).filter(job -> place[job] == Instance.NOWHERE).toArray();
    first = new int[instance.servers()];
    Arrays.fill(first, NONE);
    next = new int[place.length];
    previous = new int[place.length];
    count = new int[first.length];
    for (int job = place.length - 1; job >= 0; job--) {
      link(job);
    }
  }

  Instance instance() {
    return instance;
  }

  Ledger occupancy() {
    return occupancy;
  }

  int place(int job) {
    return place[job];
  }

  int[] jobsOn(int server) {
    int[] jobs = new int[count[server]];
    for (int job = first[server], i = 0; job != NONE; job = next[job]) {
      jobs[i++] = job;
    }
    return jobs;
  }

  int[] brokenServers() {
    return Arrays.stream(brokenAtFirst).filter(server -> !occupancy.legal(server)).toArray();
  }

  int[] unplacedJobs() {
    return Arrays.stream(newJobs).filter(job -> place[job] == Instance.NOWHERE).toArray();
  }

  /** Returns whether a job that is not pinned can go to a server now. */
  boolean mayMove(int job, int server) {
    return occupancy.fits(job, server)
        && instance.mayEnter(job, server)
        && server != place[job]
        && occupancy.spread().fits(job, place[job], server);
  }

  void move(int job, int server) {
    steps.add(SerialStep.move(job, place[job], server));
    put(job, server);
  }

  int length() {
    return steps.size();
  }

  void rewindTo(int length) {
    while (steps.size() > length) {
      SerialStep step = steps.remove(steps.size() - 1);
      put(step.job(), step.from());
    }
  }

  /** Returns the moves so far as a plan. */
  LivePlan plan() {
    int[] broken = brokenServers();
    long conflicts = Arrays.stream(broken).mapToLong(occupancy::conflicts).sum();
    long troubles =
        broken.length + conflicts + unplacedJobs().length + occupancy.spread().surplus();
    return new LivePlan(List.copyOf(steps), troubles, SerialStep.cost(instance, steps));
  }

  /**
   * Drops each job's last move if it could as well have stayed. That is sure when it fits on its
   * source at the end, and the source is never fuller than at the end when it takes a later job.
   */
  void dropNeedlessMoves() {
    BitSet movesLater = new BitSet();
    BitSet losesLater = new BitSet();
    BitSet peaksLater = new BitSet();
    for (int i = steps.size() - 1; i >= 0; i--) {
      SerialStep step = steps.get(i);
      boolean hasSource = step.from() != Instance.NOWHERE;
      if (hasSource
          && !movesLater.get(step.job())
          && !peaksLater.get(step.from())
          && instance.rules().spreadSeats(step.job()).length == 0
          && occupancy.fits(step.job(), step.from())) {
        put(step.job(), step.from());
        steps.remove(i);
        continue;
      }
      movesLater.set(step.job());
      if (losesLater.get(step.to())) {
        peaksLater.set(step.to());
      }
      if (hasSource) {
        losesLater.set(step.from());
      }
    }
  }

  private void put(int job, int server) {
    occupancy.move(job, place[job], server);
    unlink(job);
    place[job] = server;
    link(job);
  }

  private void link(int job) {
    int server = place[job];
    if (server != Instance.NOWHERE) {
      next[job] = first[server];
      previous[job] = NONE;
      if (first[server] != NONE) {
        previous[first[server]] = job;
      }
      first[server] = job;
      count[server]++;
    }
  }

  private void unlink(int job) {
    int server = place[job];
    if (server != Instance.NOWHERE) {
      if (previous[job] == NONE) {
        first[server] = next[job];
      } else {
        next[previous[job]] = next[job];
      }
      if (next[job] != NONE) {
        previous[next[job]] = previous[job];
      }
      count[server]--;
    }
  }
}
