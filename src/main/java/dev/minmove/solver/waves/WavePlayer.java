package dev.minmove.solver.waves;

import static java.util.Objects.requireNonNull;

import dev.minmove.solver.model.CountTable;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.NumberedFleet;
import dev.minmove.solver.model.Seat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Plays waves on a ledger, and so says what a fleet holds at the peak of each. A move takes room on
 * its target from the start of its wave, and frees its source at the end of it, or earlier by a
 * stop. Within a rack it keeps one seat throughout. From its stop or its start to the end of its
 * wave, a running job counts against its groups' limits on moving.
 *
 * <p>The solver plays the waves that it is making, and the daemon those that it has published.
 */
public final class WavePlayer {
  /** A change to the ledger at one end of a step. A reservation asks nothing of its server. */
  private record Booking(SerialStep step, int end, int sign, boolean reservation) {}

  private final Ledger ledger;
  private final NumberedFleet fleet;
  private final List<Booking> bookings = new ArrayList<>();
  private final Map<Integer, SerialStep> stops = new HashMap<>();
  private final List<SerialStep> running = new ArrayList<>();
  private final CountTable disturbed = new CountTable();

  /** For each job, its server's number less that of its home. */
  private final CountTable displacement = new CountTable();

  private int wave = 1;

  /** Starts in the first wave, from a ledger with every job at home. */
  public WavePlayer(Ledger ledger) {
    this.ledger = ledger;
    fleet = ledger.fleet();
  }

  public int wave() {
    return wave;
  }

  /** Returns where the waves that have ended leave a job. */
  public int place(int job) {
    return fleet.home(job) + displacement.get(job);
  }

  public boolean isStopped(int job) {
    return !stops.isEmpty() && stops.containsKey(job);
  }

  /** Returns the moves of this wave so far. The list is live. */
  public List<SerialStep> running() {
    return running;
  }

  /** Returns whether a job on this server is disturbed by a move: it is not, if it does not run. */
  public boolean runsOn(int server) {
    return server != Instance.NOWHERE && !fleet.isDown(server);
  }

  /** Returns how many jobs with a seat in a limit on moving are moving or stopped. */
  public int disturbed(Seat seat) {
    return disturbed.get(seat.counter());
  }

  /** Ends the waves before a step's, and then stops its job or starts its move. */
  public void play(SerialStep step) {
    reach(step.wave());
    if (!isStopped(step.job())) {
      disturb(step, 1);
    }
    if (step.kind() == SerialStep.StepAction.MOVE) {
      book(step, step.to(), 1);
      running.add(step);
    } else if (stops.putIfAbsent(step.job(), step) == null) {
      book(step, step.from(), -1);
    }
  }

  /** Takes back a stop of this wave. */
  public void resume(int job) {
    SerialStep stop = requireNonNull(stops.remove(job));
    book(stop, stop.from(), 1);
    disturb(stop, -1);
  }

  /** Takes back the move that was started last. */
  public void cancelLatest() {
    SerialStep move = running.remove(running.size() - 1);
    book(move, move.to(), -1);
    if (!isStopped(move.job())) {
      disturb(move, -1);
    }
  }

  /** Keeps room and seats on the target of a move that is in no wave, but may yet be made. */
  public void hold(SerialStep move) {
    book(new Booking(move, move.to(), 1, true));
  }

  /** Ends the waves before this one. */
  public void reach(int later) {
    if (later > wave) {
      for (SerialStep move : running) {
        SerialStep stop = stops.remove(move.job());
        disturb(stop == null ? move : stop, -1);
        if (stop == null) {
          book(move, move.from(), -1);
        }
        displacement.add(move.job(), move.to() - place(move.job()));
      }
      running.clear();
      wave = later;
    }
  }

  /** Leaves the ledger as it was found. Nothing is played after this. */
  public void rewind() {
    bookings.forEach(booking -> enter(booking, -booking.sign()));
    bookings.clear();
  }

  private void book(SerialStep step, int end, int sign) {
    book(new Booking(step, end, sign, false));
  }

  private void book(Booking booking) {
    enter(booking, booking.sign());
    bookings.add(booking);
  }

  private void enter(Booking booking, int sign) {
    SerialStep step = booking.step();
    if (booking.reservation()) {
      ledger.reserve(step.job(), booking.end(), sign);
    } else {
      ledger.countOnServer(step.job(), booking.end(), sign);
    }
    for (Seat seat : fleet.spreadSeats(step.job())) {
      if (ledger.spread().crosses(seat, step.from(), step.to())) {
        ledger.spread().count(seat, booking.end(), sign);
      }
    }
  }

  private void disturb(SerialStep step, int sign) {
    for (Seat seat : runsOn(step.from()) ? fleet.movingSeats(step.job()) : Seat.NONE) {
      disturbed.add(seat.counter(), sign * seat.weight());
    }
  }
}
