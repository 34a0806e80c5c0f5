package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.solver.Move;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.waves.SerialStep;
import dev.minmove.solver.waves.WavePlayer;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Plays the moves that reach or leave one server, on the fleet's own ledger, and takes them back
 * when it is closed. A stopped job keeps its room until it leaves, as it may never have stopped.
 */
public final class ServerRehearsal implements AutoCloseable {
  private final ServerEntry server;
  private final Ledger ledger;
  private final WavePlayer player;
  private final Queue<SerialStep> departures = new PriorityQueue<>(SerialStep.BY_WAVE);
  private final Set<Integer> refused = new HashSet<>();

  /** Whether a conflict among its neighbours bars a job too. */
  private final boolean strict;

  /** Starts with room held for the jobs that withdrawn moves may still bring. */
  public ServerRehearsal(
      Inventory inventory, ServerEntry server, Stream<JobEntry> held, boolean engineOne) {
    this.server = server;
    ledger = inventory.ledgers().now();
    player = new WavePlayer(ledger);
    List<JobEntry> coming = held.filter(job -> !server.equals(job.server())).toList();
    coming.forEach(job -> player.hold(arrival(job)));
    // The verifier is shown a server that holds room and breaks any rule as closed.
    strict = engineOne || !coming.isEmpty();
  }

  private SerialStep arrival(JobEntry job) {
    return SerialStep.move(job.slot(), Instance.NOWHERE, server.slot());
  }

  /** Takes note of a move that leaves the server, to be played when its wave is reached. */
  public void expectDeparture(JobEntry job, Move move) {
    if (move.stopWave() != null) {
      departures.add(
          SerialStep.stop(job.slot(), server.slot(), Instance.NOWHERE).in(move.stopWave()));
    }
    departures.add(SerialStep.move(job.slot(), server.slot(), Instance.NOWHERE).in(move.wave()));
  }

  /** Goes on to a wave. Waves are given in rising order. */
  public void reach(int wave) {
    while (!departures.isEmpty() && departures.element().wave() <= wave) {
      SerialStep step = departures.remove();
      if (!refused.contains(step.job())) {
        player.play(step);
      }
    }
    player.reach(wave);
  }

  public void arrive(JobEntry job) {
    player.play(arrival(job));
  }

  /** Takes back the latest arrival, and with it the job's later departure. */
  void refuse(JobEntry job) {
    player.cancelLatest();
    refused.add(job.slot());
  }

  /** Returns whether a job that has arrived may be here. */
  public boolean fits(JobEntry job) {
    return strict ? ledger.legal(server.slot()) : ledger.mayRemain(job.slot(), server.slot());
  }

  /** Of two stopped jobs that no longer fit their server together, one may still start again. */
  public boolean fitsWithout(JobEntry job, List<JobEntry> stranded) {
    return server.now().supposing(stranded, -1, rest -> fits(job));
  }

  @Override
  public void close() {
    player.rewind();
  }
}
