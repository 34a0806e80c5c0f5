package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.solver.Move;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Plays a plan's waves on one server, from what is on it now. A stopped job keeps its room until it
 * leaves, as it may never have stopped.
 */
public final class WavePlayer {
  /** A job whose room is free from the start of a wave. */
  public record Departure(JobEntry job, int wave) {
    public static Departure of(JobEntry job, Move move) {
      return new Departure(job, move.stopWave() == null ? move.wave() + 1 : move.stopWave());
    }
  }

  private final ServerEntry server;
  private final ServerOccupancy room;
  private final List<Departure> departures;
  private final Set<JobEntry> refused = new HashSet<>();
  private int departed;

  /** Whether a conflict among its neighbours bars a job too. */
  private final boolean strict;

  /** Starts with room held for the jobs that withdrawn moves may still bring. */
  public WavePlayer(
      ServerEntry server, Stream<JobEntry> held, Stream<Departure> departures, boolean engineOne) {
    this.server = server;
    this.departures = departures.sorted(Comparator.comparingInt(Departure::wave)).toList();
    room = server.now().copy();
    List<JobEntry> coming = held.filter(job -> !server.equals(job.server())).toList();
    coming.forEach(room::reserve);
    // The verifier is shown a server that holds room and breaks any rule as closed.
    strict = engineOne || !coming.isEmpty();
  }

  /** Lets the jobs go whose room is free in this wave. Waves are given in rising order. */
  public void reach(int wave) {
    for (; departed < departures.size() && departures.get(departed).wave() <= wave; departed++) {
      if (!refused.contains(departures.get(departed).job())) {
        room.remove(departures.get(departed).job());
      }
    }
  }

  public void arrive(JobEntry job) {
    room.add(job);
  }

  /** Takes back an arrival, and with it the job's later departure. */
  void refuse(JobEntry job) {
    room.remove(job);
    refused.add(job);
  }

  /** Returns whether a job that has arrived may be here. */
  public boolean fits(JobEntry job) {
    return fits(job, room);
  }

  private boolean fits(JobEntry job, ServerOccupancy jobs) {
    return strict ? jobs.fits(server.server()) : jobs.suits(job, server.server());
  }

  /** Of two stopped jobs that no longer fit their server together, one may still start again. */
  public boolean fitsWithout(JobEntry job, Stream<JobEntry> stranded) {
    ServerOccupancy rest = room.copy();
    stranded.forEach(rest::remove);
    return fits(job, rest);
  }
}
