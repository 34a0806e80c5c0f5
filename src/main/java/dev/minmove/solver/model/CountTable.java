package dev.minmove.solver.model;

/** Counts by key, with open addressing: a search reads them too often to box. Keys start at 0. */
public final class CountTable {
  private long[] keysPlusOne = new long[16];
  private int[] counts = new int[16];
  private int used;

  /** Returns the key of a pair of numbers, neither negative. */
  public static long key(int first, int second) {
    return (long) first << Integer.SIZE | second;
  }

  /** Returns the first number of such a pair. */
  public static int first(long key) {
    return (int) (key >>> Integer.SIZE);
  }

  CountTable copy() {
    CountTable copy = new CountTable();
    copy.keysPlusOne = keysPlusOne.clone();
    copy.counts = counts.clone();
    copy.used = used;
    return copy;
  }

  /** Returns a key's count; 0 for one that was never counted, or is negative. */
  public int get(long key) {
    return counts[slot(key)];
  }

  public void add(long key, int change) {
    int slot = slot(key);
    if (keysPlusOne[slot] == 0) {
      if (2 * ++used > counts.length) {
        dropZerosAndResize();
        slot = slot(key);
      }
      keysPlusOne[slot] = key + 1;
    }
    counts[slot] += change;
  }

  private int slot(long key) {
    int mask = counts.length - 1;
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> Integer.SIZE) & mask;
    while (keysPlusOne[slot] != key + 1 && keysPlusOne[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void dropZerosAndResize() {
    long[] oldKeys = keysPlusOne;
    int[] oldCounts = counts;
    used = 1;
    for (int count : oldCounts) {
      used += count == 0 ? 0 : 1;
    }
    counts = new int[Math.max(16, 8 * Integer.highestOneBit(used - 1))];
    keysPlusOne = new long[counts.length];
    for (int i = 0; i < oldCounts.length; i++) {
      if (oldCounts[i] != 0) {
        int slot = slot(oldKeys[i] - 1);
        keysPlusOne[slot] = oldKeys[i];
        counts[slot] = oldCounts[i];
      }
    }
  }
}
