package dev.minmove.solver.waves;

import dev.minmove.solver.model.IntList;
import java.util.Arrays;

/** When each move runs, with running totals and an undo trail. It knows nothing of room. */
final class WaveNumbers {
  /** The stop wave of a live move. */
  static final int NEVER = Integer.MAX_VALUE;

  private final int[] wave;
  private final int[] stopWave;
  private final int[] rank;
  private final IntList trail = new IntList();
  private int[] movesInWave = new int[8];
  private int lastWave;
  private long wavesStopped;
  private long stopHarm;
  private double lateness;

  /** Starts with every move live, in wave 0. */
  WaveNumbers(int moves) {
    wave = new int[moves];
    stopWave = new int[moves];
    rank = new int[moves];
    Arrays.fill(stopWave, NEVER);
    movesInWave[0] = moves;
  }

  int wave(int move) {
    return wave[move];
  }

  /** Returns the wave by which a job must have left. If it is after its move, the move is live. */
  int stopWave(int move) {
    return stopWave[move];
  }

  /** Of the moves to one server, those of lower rank get its room first. */
  int rank(int move) {
    return rank[move];
  }

  /** Returns the first wave in which a job takes no room on its source. */
  int goneBy(int move) {
    return Math.min(stopWave[move], wave[move] + 1);
  }

  int wavesStopped(int move) {
    return wave[move] + 1 - goneBy(move);
  }

  PlanLength length() {
    while (lastWave > 0 && movesInWave[lastWave] == 0) {
      lastWave--;
    }
    return new PlanLength(wavesStopped, stopHarm, lastWave);
  }

  /** Returns a sum that grows steeply with the waves, and so shows progress between lengths. */
  double lateness() {
    return lateness;
  }

  void set(int move, int newWave, int newStopWave, int newRank) {
    trail.add(rank[move]);
    trail.add(stopWave[move]);
    trail.add(wave[move]);
    trail.add(move);
    write(move, newWave, newStopWave, newRank);
  }

  void commit() {
    trail.clear();
  }

  void rollBack() {
    while (!trail.isEmpty()) {
      write(trail.removeLast(), trail.removeLast(), trail.removeLast(), trail.removeLast());
    }
  }

  private void write(int move, int newWave, int newStopWave, int newRank) {
    if (newWave >= movesInWave.length) {
      movesInWave = Arrays.copyOf(movesInWave, 2 * newWave);
    }
    count(move, -1);
    wave[move] = newWave;
    stopWave[move] = newStopWave;
    rank[move] = newRank;
    count(move, 1);
    lastWave = Math.max(lastWave, newWave);
  }

  private void count(int move, int sign) {
    movesInWave[wave[move]] += sign;
    wavesStopped += (long) sign * wavesStopped(move);
    stopHarm += sign * PlanLength.harmOfStop(wavesStopped(move));
    lateness += (double) sign * wave[move] * wave[move];
  }
}
