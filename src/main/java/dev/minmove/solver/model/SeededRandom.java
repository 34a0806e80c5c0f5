package dev.minmove.solver.model;

/** Seeded random numbers (SplitMix64), spelled out so that no JDK can change the sequence. */
public final class SeededRandom {
  private long state;

  public SeededRandom(long seed) {
    state = seed;
  }

  private long next() {
    state += 0x9e3779b97f4a7c15L;
    long mixed = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }

  /** Returns a number from 0 up to, and without, the limit. */
  public int below(int limit) {
    return (int) (((next() >>> 32) * limit) >>> 32);
  }

  /** Returns a number from 0 up to, and without, 1. */
  public double fraction() {
    return (next() >>> 11) * 0x1p-53;
  }

  public void shuffle(int[] values) {
    for (int i = values.length - 1; i > 0; i--) {
      int other = below(i + 1);
      int value = values[i];
      values[i] = values[other];
      values[other] = value;
    }
  }
}
