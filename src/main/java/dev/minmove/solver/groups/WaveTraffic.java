package dev.minmove.solver.groups;

import static java.util.Objects.requireNonNull;

import dev.minmove.solver.Group;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.model.SpreadCounts;
import dev.minmove.solver.rules.WayOfMoving;
import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A fleet during a wave: what its servers and racks hold at the peak, and who is disturbed. */
final class WaveTraffic {
  private final Instance instance;
  private final SolveOptions options;
  private final Mobility mobility;
  private final Ledger servers;
  // Not the ledger's own: a job that moves within a rack has one seat there, even while stopped.
  private final SpreadCounts racks;
  private final int[] place;
  private final int[] stoppedFor;
  private final Map<String, Integer> disturbed = new HashMap<>();
  private final Map<Integer, Integer> movesAt = new HashMap<>();
  private final List<SerialStep> running = new ArrayList<>();
  private final List<SerialStep> steps = new ArrayList<>();
  private final BitSet moving = new BitSet();
  private int wave = 1;

  WaveTraffic(Instance instance, SolveOptions options, Mobility mobility) {
    this.instance = instance;
    this.options = options;
    this.mobility = mobility;
    servers = new Ledger(instance);
    racks = SpreadCounts.at(instance, instance::home);
    place = instance.homes();
    stoppedFor = new int[place.length];
    Arrays.fill(stoppedFor, Instance.NOWHERE);
  }

  int place(int job) {
    return place[job];
  }

  boolean isStopped(int job) {
    return stoppedFor[job] != Instance.NOWHERE;
  }

  /** Returns whether a job is being moved in this wave. */
  boolean isMoving(int job) {
    return moving.get(job);
  }

  boolean isIdle() {
    return running.isEmpty();
  }

  boolean isFull() {
    return running.size() >= options.maxMovesPerWave();
  }

  /** Returns the steps of the waves so far, in order. */
  List<SerialStep> steps() {
    return steps;
  }

  /** Returns the jobs of a leg that are not on its target yet. */
  List<Integer> movers(Leg leg) {
    return leg.jobs().size() == 1 && place[leg.leader()] != leg.to()
        ? leg.jobs()
        : leg.jobs().stream().filter(job -> place[job] != leg.to()).toList();
  }

  boolean canStart(Leg leg) {
    return hasRoom(leg) && hasSeats(leg) && mayDisturb(movers(leg)) && hasSlots(leg);
  }

  /** Returns whether the target has the capacity, and a place in each quota for one server. */
  boolean hasRoom(Leg leg) {
    List<Integer> movers = movers(leg);
    int added = 0;
    while (added < movers.size() - 1 && servers.hasPlace(movers.get(added), leg.to())) {
      servers.add(movers.get(added++), leg.to());
    }
    boolean room = servers.hasPlace(movers.get(added), leg.to());
    movers.subList(0, added).forEach(job -> servers.remove(job, leg.to()));
    return room;
  }

  /** Counts a leg's jobs on its target if the sign is 1, and takes that back if it is -1. */
  void holdRoom(Leg leg, int sign) {
    movers(leg).forEach(job -> hold(job, leg.to(), sign));
  }

  private void hold(int job, int server, int sign) {
    if (sign > 0) {
      servers.add(job, server);
    } else {
      servers.remove(job, server);
    }
  }

  boolean hasSeats(Leg leg) {
    return fullCell(leg) < 0;
  }

  /** Returns a rack's cell that a leg would overfill, or -1. */
  long fullCell(Leg leg) {
    Map<Integer, Integer> entering = new HashMap<>();
    for (int job : movers(leg)) {
      for (Seat seat : instance.rules().spreadSeats(job)) {
        if (racks.crosses(seat, place[job], leg.to())
            && racks.members(seat, leg.to())
                    + entering.merge(seat.counter(), seat.weight(), Integer::sum)
                > seat.most()) {
          return instance.rules().cell(seat.counter(), leg.to());
        }
      }
    }
    return -1;
  }

  /** Returns the racks' cells that a job leaves or enters on a move, seen from one of its ends. */
  List<Long> cellsCrossed(int job, int to, int end) {
    List<Long> cells = new ArrayList<>(0);
    for (Seat seat : instance.rules().spreadSeats(job)) {
      if (racks.crosses(seat, place[job], to)) {
        cells.add(instance.rules().cell(seat.counter(), end));
      }
    }
    return cells;
  }

  /** Returns whether the groups of these jobs let them move or stop now. */
  boolean mayDisturb(List<Integer> jobs) {
    Map<String, Integer> more = new HashMap<>();
    for (int job : jobs) {
      for (Group group : isStopped(job) ? List.<Group>of() : limitedGroups(job)) {
        if (disturbed.getOrDefault(group.id(), 0) + more.merge(group.id(), 1, Integer::sum)
            > requireNonNull(group.maxMoving())) {
          return false;
        }
      }
    }
    return true;
  }

  private List<Group> limitedGroups(int job) {
    List<Group> groups = mobility.groups(job);
    return groups.isEmpty() || way(job) == WayOfMoving.NOT_RUNNING
        ? List.of()
        : groups.stream().filter(group -> group.maxMoving() != null).toList();
  }

  private boolean hasSlots(Leg leg) {
    // All the movers enter the target, so no source has more of them than it has.
    int count = movers(leg).size();
    if (count > options.maxMovesPerWave() - running.size()
        || count > options.maxMovesPerServer() - movesAt.getOrDefault(leg.to(), 0)) {
      return false;
    }
    Map<Integer, Integer> leaving = new HashMap<>();
    return movers(leg).stream()
        .filter(job -> place[job] != Instance.NOWHERE)
        .allMatch(
            job ->
                leaving.merge(place[job], 1, Integer::sum)
                    <= options.maxMovesPerServer() - movesAt.getOrDefault(place[job], 0));
  }

  private WayOfMoving way(int job) {
    return mobility.way(job, place[job]);
  }

  /** Returns whether a job may be stopped ahead of its move. */
  boolean mayStop(int job) {
    return options.allowStops()
        && place[job] != Instance.NOWHERE
        && !isStopped(job)
        && !isMoving(job)
        && way(job) != WayOfMoving.LIVE_ONLY
        && mayDisturb(List.of(job));
  }

  /** Frees the source of a job that is bound for a server. */
  void stop(int job, int to) {
    disturb(job, 1);
    leaveSource(job, to, -1);
    stoppedFor[job] = to;
  }

  /** Takes back a stop of this wave. */
  void resume(int job) {
    leaveSource(job, stoppedFor[job], 1);
    disturb(job, -1);
    stoppedFor[job] = Instance.NOWHERE;
  }

  /** Makes a stop part of the plan. */
  void confirmStop(int job) {
    steps.add(new SerialStep(SerialStep.StepAction.STOP, job, place[job], stoppedFor[job], wave));
  }

  /** Starts a leg that {@link #canStart}, and returns whether that has freed a source at once. */
  boolean start(Leg leg) {
    boolean freed = false;
    for (int job : movers(leg)) {
      if (way(job) == WayOfMoving.STOP_ONLY && !isStopped(job)) {
        stop(job, leg.to());
        confirmStop(job);
        freed = true;
      } else if (!isStopped(job)) {
        disturb(job, 1);
      }
      servers.add(job, leg.to());
      countSeats(job, leg.to(), leg.to(), 1);
      movesAt.merge(leg.to(), 1, Integer::sum);
      movesAt.merge(place[job], 1, Integer::sum);
      running.add(new SerialStep(SerialStep.StepAction.MOVE, job, place[job], leg.to(), wave));
    }
    leg.jobs().forEach(moving::set);
    return freed;
  }

  void endWave() {
    for (SerialStep move : running) {
      disturb(move.job(), -1);
      if (!isStopped(move.job())) {
        leaveSource(move.job(), move.to(), -1);
      }
      stoppedFor[move.job()] = Instance.NOWHERE;
      place[move.job()] = move.to();
    }
    steps.addAll(running);
    running.clear();
    movesAt.clear();
    moving.clear();
    wave++;
  }

  private void leaveSource(int job, int to, int sign) {
    hold(job, place[job], sign);
    countSeats(job, to, place[job], sign);
  }

  private void countSeats(int job, int to, int end, int sign) {
    for (Seat seat : instance.rules().spreadSeats(job)) {
      if (racks.crosses(seat, place[job], to)) {
        racks.count(seat, end, sign);
      }
    }
  }

  private void disturb(int job, int sign) {
    limitedGroups(job).forEach(group -> disturbed.merge(group.id(), sign, Integer::sum));
  }
}
