package dev.minmove.solver.waves;

import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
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
  private static final Comparator<Trip> BY_WAVE = Comparator.comparingInt(trip -> trip.wave);

  private static final class Trip {
    final SerialStep step;
    final List<Trip> madeRoom = new ArrayList<>(0);
    int wave;
    // The first wave in which an arrival counts on this job having left.
    int neededBy = NEVER;
    boolean restarts;
    boolean duringStop;

    Trip(SerialStep step) {
      this.step = step;
    }
  }

  /** The traffic of one server. */
  private static final class ServerTraffic {
    final Queue<Trip> leaving = new PriorityQueue<>(2, BY_WAVE);
    final Deque<Trip> mayStop = new ArrayDeque<>(1);
    int opensAt = 1;
    int nextArrival = NEVER;
  }

  private final int perServer;
  private final boolean limited;
  private final Ledger occupancy;
  private final Map<Integer, ServerTraffic> trafficByServer = new HashMap<>();
  private final Map<Integer, Trip> latestTrip = new HashMap<>();
  private final Map<Integer, WaveQuota> serverSlots = new HashMap<>();
  private final WaveQuota waveSlots;
  private final List<Trip> trips = new ArrayList<>();
  private int stoppedNow;

  private WavePacker(Instance instance, int perWave, int perServer) {
    this.perServer = perServer;
    limited = perWave != SolveOptions.UNLIMITED || perServer != SolveOptions.UNLIMITED;
    occupancy = new Ledger(instance);
    waveSlots = new WaveQuota(perWave);
  }

  /**
   * Returns the moves in order of wave. Steps that have a wave keep it, unless there are limits.
   */
  public static List<Move> pack(Instance instance, SolveOptions options, List<SerialStep> steps) {
    WavePacker packer =
        new WavePacker(instance, options.maxMovesPerWave(), options.maxMovesPerServer());
    boolean timed = !packer.limited && !steps.isEmpty() && steps.get(0).wave() > 0;
    Problem problem = instance.problem();
    Map<Integer, Integer> stopWaves = new HashMap<>();
    List<Move> moves = new ArrayList<>();
    for (SerialStep step : timed ? steps : packer.time(steps)) {
      if (step.kind() == SerialStep.StepAction.STOP) {
        stopWaves.put(step.job(), step.wave());
      } else {
        moves.add(
            new Move(
                problem.jobs().get(step.job()).id(),
                step.from() == Instance.NOWHERE ? null : problem.servers().get(step.from()).id(),
                problem.servers().get(step.to()).id(),
                step.wave(),
                stopWaves.remove(step.job())));
      }
    }
    return moves;
  }

  /** Returns the steps with their waves, in order, for when there are no limits. */
  static List<SerialStep> timed(Instance instance, List<SerialStep> steps) {
    return new WavePacker(instance, SolveOptions.UNLIMITED, SolveOptions.UNLIMITED).time(steps);
  }

  private List<SerialStep> time(List<SerialStep> steps) {
    for (SerialStep step : steps) {
      switch (step.kind()) {
        case STOP -> allowStop(step);
        case MOVE -> schedule(step);
      }
    }
    postponeStops();
    List<SerialStep> timed = new ArrayList<>();
    for (Trip trip : trips) {
      SerialStep step = trip.step;
      // A job whose room is not needed until after its own wave has left by then, live.
      if (trip.neededBy <= trip.wave) {
        timed.add(SerialStep.stop(step.job(), step.from(), step.to()).in(trip.neededBy));
      }
      timed.add(SerialStep.move(step.job(), step.from(), step.to()).in(trip.wave));
    }
    timed.sort(SerialStep.BY_WAVE);
    return timed;
  }

  private void allowStop(SerialStep step) {
    Trip trip = new Trip(step);
    trip.restarts = true;
    latestTrip.put(step.job(), trip);
    traffic(step.from()).mayStop.add(trip);
    stoppedNow++;
  }

  private void schedule(SerialStep step) {
    Trip previous = latestTrip.get(step.job());
    Trip trip = previous != null && previous.restarts ? previous : new Trip(step);
    int earliest = Math.max(makeRoom(trip), previous == null ? 1 : previous.wave + 1);
    trip.wave = limited ? takeSlot(step, earliest) : earliest;
    trip.duringStop = stoppedNow > 0;
    if (trip.restarts) {
      stoppedNow--;
      trip.restarts = !traffic(step.from()).mayStop.remove(trip);
    }
    if (step.from() != Instance.NOWHERE && !trip.restarts) {
      traffic(step.from()).leaving.add(trip);
    }
    latestTrip.put(step.job(), trip);
    trips.add(trip);
  }

  /** Returns the first wave in which the target has room. */
  private int makeRoom(Trip trip) {
    int target = trip.step.to();
    ServerTraffic traffic = traffic(target);
    while (!occupancy.fits(trip.step.job(), target)) {
      Trip gone = traffic.leaving.poll();
      if (gone == null) {
        gone = traffic.mayStop.remove();
      } else {
        traffic.opensAt = Math.max(traffic.opensAt, gone.wave + 1);
      }
      occupancy.remove(gone.step.job(), target);
      trip.madeRoom.add(gone);
    }
    occupancy.add(trip.step.job(), target);
    return traffic.opensAt;
  }

  /**
   * Going backwards, finds when each departure is needed. The moves between a stop and its restart
   * are put off until then, and so the stop is too. Under a limit that wave may be full.
   */
  private void postponeStops() {
    for (int i = trips.size() - 1; i >= 0; i--) {
      Trip trip = trips.get(i);
      if (trip.duringStop && !trip.restarts && trip.neededBy != NEVER && !limited) {
        trip.wave = trip.neededBy - 1;
      }
      ServerTraffic traffic = traffic(trip.step.to());
      traffic.nextArrival = Math.min(traffic.nextArrival, trip.wave);
      for (Trip gone : trip.madeRoom) {
        gone.neededBy = traffic.nextArrival;
      }
    }
  }

  private int takeSlot(SerialStep step, int earliest) {
    List<WaveQuota> limits =
        step.from() == Instance.NOWHERE
            ? List.of(waveSlots, slots(step.to()))
            : List.of(waveSlots, slots(step.to()), slots(step.from()));
    int wave = earliest;
    for (int tried = 0; tried != wave; ) {
      tried = wave;
      for (WaveQuota limit : limits) {
        wave = limit.firstFree(wave);
      }
    }
    for (WaveQuota limit : limits) {
      limit.take(wave);
    }
    return wave;
  }

  private WaveQuota slots(int server) {
    return serverSlots.computeIfAbsent(server, unused -> new WaveQuota(perServer));
  }

  private ServerTraffic traffic(int server) {
    return trafficByServer.computeIfAbsent(server, unused -> new ServerTraffic());
  }
}
