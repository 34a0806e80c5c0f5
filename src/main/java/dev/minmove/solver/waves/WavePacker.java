package dev.minmove.solver.waves;

import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Turns steps into waves. Each move takes the first wave by which enough jobs have left its target
 * for it and all earlier arrivals there, so it cannot spoil an earlier step. A job is stopped only
 * when the live departures do not make enough room, and only in the wave that needs the room.
 */
public final class WavePacker {
  private static final int NEVER = Integer.MAX_VALUE;

  private static final class Trip {
    final Step step;
    int wave;
    int stopWave = NEVER;

    Trip(Step step) {
      this.step = step;
    }
  }

  /** The traffic of one server. */
  private static final class Door {
    final Queue<Trip> leaving = new PriorityQueue<>(2, Comparator.comparingInt(trip -> trip.wave));
    final Deque<Trip> mayStop = new ArrayDeque<>(1);
    final List<Trip> stopped = new ArrayList<>();
    int opensAt = 1;
  }

  private final Instance instance;
  private final SolveOptions options;
  private final Occupancy occupancy;
  private final Map<Integer, Door> doors = new HashMap<>();
  private final Map<Integer, Trip> latestTrip = new HashMap<>();
  private final Map<Integer, Slots> serverSlots = new HashMap<>();
  private final Slots waveSlots;
  private final List<Trip> trips = new ArrayList<>();

  private WavePacker(Instance instance, SolveOptions options) {
    this.instance = instance;
    this.options = options;
    occupancy = new Occupancy(instance);
    waveSlots = new Slots(options.maxMovesPerWave());
  }

  /** Returns the moves in order of wave. */
  public static List<Move> pack(Instance instance, SolveOptions options, List<Step> steps) {
    WavePacker packer = new WavePacker(instance, options);
    for (Step step : steps) {
      switch (step.kind()) {
        case STOP -> packer.allowStop(step);
        case MOVE -> packer.schedule(step);
      }
    }
    packer.trips.sort(Comparator.comparingInt(trip -> trip.wave));
    return packer.trips.stream().map(packer::toMove).toList();
  }

  private void allowStop(Step step) {
    Trip trip = new Trip(step);
    latestTrip.put(step.job(), trip);
    door(step.from()).mayStop.add(trip);
  }

  private void schedule(Step step) {
    Trip previous = latestTrip.get(step.job());
    boolean afterStop = previous != null && previous.wave == 0;
    Trip trip = previous != null && afterStop ? previous : new Trip(step);
    Door target = door(step.to());
    occupancy.add(step.job(), step.to());
    makeRoom(step.to(), target);
    trip.wave = takeSlot(step, Math.max(target.opensAt, previous == null ? 1 : previous.wave + 1));
    for (Trip stopped : target.stopped) {
      stopped.stopWave = Math.min(stopped.stopWave, trip.wave);
    }
    if (step.from() != Instance.NOWHERE && (!afterStop || door(step.from()).mayStop.remove(trip))) {
      door(step.from()).leaving.add(trip);
    }
    latestTrip.put(step.job(), trip);
    trips.add(trip);
  }

  private void makeRoom(int server, Door door) {
    while (!occupancy.legal(server)) {
      Trip gone;
      if (door.leaving.isEmpty()) {
        gone = door.mayStop.remove();
        door.stopped.add(gone);
      } else {
        gone = door.leaving.remove();
        door.opensAt = Math.max(door.opensAt, gone.wave + 1);
      }
      occupancy.remove(gone.step.job(), server);
    }
  }

  private int takeSlot(Step step, int earliest) {
    if (options.maxMovesPerWave() == SolveOptions.UNLIMITED
        && options.maxMovesPerServer() == SolveOptions.UNLIMITED) {
      return earliest;
    }
    List<Slots> limits =
        step.from() == Instance.NOWHERE
            ? List.of(waveSlots, slots(step.to()))
            : List.of(waveSlots, slots(step.to()), slots(step.from()));
    int wave = earliest;
    for (int tried = 0; tried != wave; ) {
      tried = wave;
      for (Slots limit : limits) {
        wave = limit.firstFree(wave);
      }
    }
    for (Slots limit : limits) {
      limit.take(wave);
    }
    return wave;
  }

  private Slots slots(int server) {
    return serverSlots.computeIfAbsent(server, unused -> new Slots(options.maxMovesPerServer()));
  }

  private Door door(int server) {
    return doors.computeIfAbsent(server, unused -> new Door());
  }

  private Move toMove(Trip trip) {
    Problem problem = instance.problem();
    Step step = trip.step;
    return new Move(
        problem.jobs().get(step.job()).id(),
        step.from() == Instance.NOWHERE ? null : problem.servers().get(step.from()).id(),
        problem.servers().get(step.to()).id(),
        trip.wave,
        // A job whose room is not needed until after its own wave has left by then, live.
        trip.stopWave <= trip.wave ? trip.stopWave : null);
  }
}
