package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.lifecycle.MoveCommitments.Hold;
import dev.minmove.fleet.lifecycle.ServerRehearsal;
import dev.minmove.solver.Move;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The verifier takes a stopped job's room to be free until its restart, but the job may never have
 * stopped. This plays a plan through on the servers of such jobs as if they were still running.
 */
final class StoppedRoom {
  private final Inventory inventory;
  private final List<Hold> holds;

  /** By server: the stopped jobs that the plan neither starts nor moves. */
  private final Map<String, List<JobEntry>> stranded = new HashMap<>();

  private final Map<String, List<Move>> arrivals = new HashMap<>();
  private final Map<String, List<Move>> departures = new HashMap<>();
  private final Set<Move> intruders = new HashSet<>();

  private StoppedRoom(Inventory inventory, List<Hold> holds) {
    this.inventory = inventory;
    this.holds = holds;
  }

  /** Returns the moves, given in order of wave, that fit only in the room of a stopped job. */
  static Set<Move> intruders(Inventory inventory, List<Hold> holds, List<Move> planned) {
    StoppedRoom room = new StoppedRoom(inventory, holds);
    if (inventory.health().stoppedJobs() > 0) {
      room.index(planned);
      room.stranded.keySet().forEach(room::play);
    }
    return room.intruders;
  }

  private void index(List<Move> planned) {
    Set<String> moved = new HashSet<>();
    for (Move move : planned) {
      moved.add(move.job());
      arrivals.computeIfAbsent(move.to(), unused -> new ArrayList<>()).add(move);
      if (move.from() != null) {
        departures.computeIfAbsent(move.from(), unused -> new ArrayList<>()).add(move);
      } else if (RepairAttempts.isRestart(inventory, move)) {
        stranded.putIfAbsent(move.to(), new ArrayList<>());
      }
    }
    for (JobEntry job : inventory.health().homelessJobs()) {
      String home = job.serverId();
      if (home != null && !moved.contains(job.id())) {
        stranded.computeIfAbsent(home, unused -> new ArrayList<>()).add(job);
      }
    }
  }

  private void play(String id) {
    ServerEntry server = Objects.requireNonNull(inventory.server(id));
    Stream<JobEntry> held = holds.stream().filter(hold -> hold.server().equals(id)).map(Hold::job);
    try (ServerRehearsal waves = new ServerRehearsal(inventory, server, held, false)) {
      departures
          .getOrDefault(id, List.of())
          .forEach(move -> waves.expectDeparture(job(move), move));
      play(waves, id);
    }
  }

  private void play(ServerRehearsal waves, String id) {
    List<Move> coming = arrivals.getOrDefault(id, List.of());

    int come = 0;
    for (Move move : coming) {
      waves.reach(move.wave());
      for (; come < coming.size() && coming.get(come).wave() <= move.wave(); come++) {
        if (!RepairAttempts.isRestart(inventory, coming.get(come))) {
          waves.arrive(job(coming.get(come)));
        }
      }
      if (!waves.fits(job(move))
          && !(RepairAttempts.isRestart(inventory, move)
              && waves.fitsWithout(job(move), stranded.getOrDefault(id, List.of())))) {
        intruders.add(move);
      }
    }
  }

  private JobEntry job(Move move) {
    return Objects.requireNonNull(inventory.job(move.job()));
  }
}
