package dev.minmove.solver.groups;

import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Plays legs forward, a wave at a time, under all the rules on moving. Each starts as soon as it
 * can without taking the room of an earlier one, so an order that works step by step is followed.
 * Where nothing can start, {@link Deadlocks} looks for a way on.
 */
final class ForwardWaves {
  /**
   * What was played.
   *
   * @param stuck the legs that never started
   * @param stranded the jobs that were stopped and never started; with any, the steps are no plan
   */
  record PlayedLegs(List<SerialStep> steps, List<Leg> stuck, List<Integer> stranded, long work) {}

  private final WaveTraffic traffic;
  private final List<Leg> pending;
  private long work;

  private ForwardWaves(WaveTraffic traffic, List<Leg> legs) {
    this.traffic = traffic;
    pending = new ArrayList<>(legs);
  }

  /** Plays the legs, asking for a remedy whenever none can start. */
  static PlayedLegs play(WaveTraffic traffic, List<Leg> legs, Predicate<List<Leg>> remedy) {
    return new ForwardWaves(traffic, legs).play(remedy);
  }

  private PlayedLegs play(Predicate<List<Leg>> remedy) {
    while (!pending.isEmpty()) {
      startAll(true);
      if (traffic.isIdle()) {
        startAll(false);
      }
      if (traffic.isIdle() && !pending.isEmpty()) {
        if (!remedy.test(pending)) {
          break;
        }
        startAll(true);
      }
      traffic.endWave();
    }
    List<Integer> stranded =
        pending.stream().flatMap(leg -> leg.jobs().stream()).filter(traffic::isStopped).toList();
    return new PlayedLegs(traffic.steps(), pending, stranded, work);
  }

  private void startAll(boolean inTurn) {
    boolean freed = true;
    while (freed) {
      freed = startOnce(inTurn);
    }
  }

  /** Returns whether a restart has freed room, which an earlier leg may use in the same wave. */
  private boolean startOnce(boolean inTurn) {
    Set<Integer> waitingJobs = new HashSet<>();
    Set<Integer> awaitedServers = new HashSet<>();
    Set<Long> awaitedCells = new HashSet<>();
    List<Leg> holding = new ArrayList<>();
    List<Leg> waiting = new ArrayList<>();
    boolean freed = false;
    int next = 0;
    for (; next < pending.size() && !traffic.isFull(); next++) {
      Leg leg = pending.get(next);
      boolean due = !waitingJobs.contains(leg.leader()) && !traffic.isMoving(leg.leader());
      if (due && traffic.movers(leg).isEmpty()) {
        continue;
      }
      List<Long> cells =
          leg.jobs().stream()
              .flatMap(job -> traffic.cellsCrossed(job, leg.to(), leg.to()).stream())
              .toList();
      boolean free =
          due
              && !awaitedServers.contains(leg.to())
              && cells.stream().noneMatch(awaitedCells::contains);
      if (free && traffic.canStart(leg)) {
        freed |= traffic.start(leg);
        continue;
      }
      waiting.add(leg);
      waitingJobs.add(leg.leader());
      if (inTurn) {
        awaitedCells.addAll(cells);
        if (due && traffic.hasRoom(leg)) {
          traffic.holdRoom(leg, 1);
          holding.add(leg);
        } else {
          awaitedServers.add(leg.to());
        }
      }
    }
    holding.forEach(leg -> traffic.holdRoom(leg, -1));
    work += 60L * next;
    pending.subList(0, next).clear();
    pending.addAll(0, waiting);
    return freed;
  }
}
