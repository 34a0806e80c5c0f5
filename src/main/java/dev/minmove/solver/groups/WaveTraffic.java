package dev.minmove.solver.groups;

import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.WayOfMoving;
import dev.minmove.solver.waves.SerialStep;
import dev.minmove.solver.waves.WavePlayer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The waves being made for some legs: which may start now, and the steps so far. */
final class WaveTraffic {
  private final Instance instance;
  private final SolveOptions options;
  private final Mobility mobility;
  private final Ledger ledger;
  private final WavePlayer player;
  private final Map<Integer, Integer> movesAt = new HashMap<>();
  private final List<SerialStep> steps = new ArrayList<>();
  private final BitSet moving = new BitSet();

  WaveTraffic(Instance instance, SolveOptions options, Mobility mobility) {
    this.instance = instance;
    this.options = options;
    this.mobility = mobility;
    ledger = new Ledger(instance);
    player = new WavePlayer(ledger);
  }

  int place(int job) {
    return player.place(job);
  }

  boolean isStopped(int job) {
    return player.isStopped(job);
  }

  /** Returns whether a job is being moved in this wave. */
  boolean isMoving(int job) {
    return moving.get(job);
  }

  boolean isIdle() {
    return player.running().isEmpty();
  }

  boolean isFull() {
    return player.running().size() >= options.maxMovesPerWave();
  }

  /** Returns the steps of the waves so far, in order. */
  List<SerialStep> steps() {
    return steps;
  }

  /** Returns the jobs of a leg that are not on its target yet. */
  List<Integer> movers(Leg leg) {
    return leg.jobs().size() == 1 && place(leg.leader()) != leg.to()
        ? leg.jobs()
        : leg.jobs().stream().filter(job -> place(job) != leg.to()).toList();
  }

  boolean canStart(Leg leg) {
    return hasRoom(leg) && fullCell(leg) < 0 && mayDisturb(movers(leg)) && hasSlots(leg);
  }

  /** Returns whether the target has the capacity, and a place in each quota for one server. */
  boolean hasRoom(Leg leg) {
    List<Integer> movers = movers(leg);
    int added = 0;
    while (added < movers.size() - 1 && ledger.hasPlace(movers.get(added), leg.to())) {
      ledger.reserve(movers.get(added++), leg.to(), 1);
    }
    boolean room = ledger.hasPlace(movers.get(added), leg.to());
    movers.subList(0, added).forEach(job -> ledger.reserve(job, leg.to(), -1));
    return room;
  }

  /** Counts a leg's jobs on its target if the sign is 1, and takes that back if it is -1. */
  void holdRoom(Leg leg, int sign) {
    movers(leg).forEach(job -> ledger.reserve(job, leg.to(), sign));
  }

  /** Returns a rack's cell that a leg would overfill, or -1. */
  long fullCell(Leg leg) {
    Map<Integer, Integer> entering = new HashMap<>();
    for (int job : movers(leg)) {
      for (Seat seat : instance.spreadSeats(job)) {
        if (ledger.spread().crosses(seat, place(job), leg.to())
            && overflows(seat, ledger.spread().members(seat, leg.to()), entering)) {
          return instance.cell(seat.counter(), leg.to());
        }
      }
    }
    return -1;
  }

  /** Counts a seat among those that a leg adds, and returns whether they are then too many. */
  private static boolean overflows(Seat seat, int taken, Map<Integer, Integer> added) {
    return taken + added.merge(seat.counter(), seat.weight(), Integer::sum) > seat.most();
  }

  /** Returns the racks' cells that a job leaves or enters on a move, seen from one of its ends. */
  List<Long> cellsCrossed(int job, int to, int end) {
    List<Long> cells = new ArrayList<>(0);
    for (Seat seat : instance.spreadSeats(job)) {
      if (ledger.spread().crosses(seat, place(job), to)) {
        cells.add(instance.cell(seat.counter(), end));
      }
    }
    return cells;
  }

  /** Returns whether the groups of these jobs let them move or stop now. */
  private boolean mayDisturb(List<Integer> jobs) {
    Map<Integer, Integer> more = new HashMap<>();
    for (int job : jobs) {
      for (Seat seat :
          isStopped(job) || !player.runsOn(place(job)) ? Seat.NONE : instance.movingSeats(job)) {
        if (overflows(seat, player.disturbed(seat), more)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean hasSlots(Leg leg) {
    // All the movers enter the target, so no source has more of them than it has.
    int count = movers(leg).size();
    if (count > options.maxMovesPerWave() - player.running().size() || count > slotsAt(leg.to())) {
      return false;
    }
    Map<Integer, Integer> leaving = new HashMap<>();
    return movers(leg).stream()
        .filter(job -> place(job) != Instance.NOWHERE)
        .allMatch(job -> leaving.merge(place(job), 1, Integer::sum) <= slotsAt(place(job)));
  }

  private int slotsAt(int server) {
    return options.maxMovesPerServer() - movesAt.getOrDefault(server, 0);
  }

  private WayOfMoving way(int job) {
    return mobility.way(job, place(job));
  }

  /** Returns whether a job may be stopped ahead of its move. */
  boolean mayStop(int job) {
    return options.allowStops()
        && place(job) != Instance.NOWHERE
        && !isStopped(job)
        && !isMoving(job)
        && way(job) != WayOfMoving.LIVE_ONLY
        && mayDisturb(List.of(job));
  }

  /** Frees the source of a job that is bound for a server, on trial. */
  SerialStep tryStop(int job, int to) {
    SerialStep stop = SerialStep.stop(job, place(job), to).in(player.wave());
    player.play(stop);
    return stop;
  }

  /** Takes back a stop that was tried. */
  void resume(int job) {
    player.resume(job);
  }

  /** Makes a stop part of the plan. */
  void stop(int job, int to) {
    steps.add(tryStop(job, to));
  }

  /** Starts a leg that {@link #canStart}, and returns whether that has freed a source at once. */
  boolean start(Leg leg) {
    boolean freed = false;
    for (int job : movers(leg)) {
      if (way(job) == WayOfMoving.STOP_ONLY && !isStopped(job)) {
        stop(job, leg.to());
        freed = true;
      }
      player.play(SerialStep.move(job, place(job), leg.to()).in(player.wave()));
      movesAt.merge(leg.to(), 1, Integer::sum);
      movesAt.merge(place(job), 1, Integer::sum);
    }
    leg.jobs().forEach(moving::set);
    return freed;
  }

  void endWave() {
    steps.addAll(player.running());
    player.reach(player.wave() + 1);
    movesAt.clear();
    moving.clear();
  }
}
