package dev.minmove.solver.model;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A growable list of ints. */
public final class IntList {
  private int[] values;
  private int size;

  public IntList() {
    values = new int[8];
  }

  /** Starts as a copy of the array. */
  public IntList(int[] initial) {
    values = initial.clone();
    size = initial.length;
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public int get(int index) {
    return values[index];
  }

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size + 4);
    }
    values[size++] = value;
  }

  public int removeLast() {
    return values[--size];
  }

  /** Removes the value at an index by putting the last one there. */
  public void swapRemove(int index) {
    values[index] = values[--size];
  }

  public void clear() {
    size = 0;
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }

  /**
   * Returns those of some values that pass a test. In a new JVM a stream takes many times longer.
   */
  public static int[] filter(int[] values, IntPredicate wanted) {
    IntList kept = new IntList();
    for (int value : values) {
      if (wanted.test(value)) {
        kept.add(value);
      }
    }
    return kept.toArray();
  }
}
