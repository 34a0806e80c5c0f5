package dev.minmove.solver.model;

import java.util.function.IntToDoubleFunction;

/** Sorts numbers by a key, without boxing them. */
public final class Sorting {
  private Sorting() {}

  /** Returns the values by rising key; equal keys keep their order. */
  public static int[] by(int[] values, IntToDoubleFunction key) {
    int size = values.length;
    double[] keys = new double[size];
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      keys[i] = key.applyAsDouble(values[i]);
      order[i] = i;
    }
    int[] merged = new int[size];
    for (int width = 1; width < size; width *= 2) {
      for (int start = 0; start < size; start += 2 * width) {
        int middle = Math.min(start + width, size);
        int end = Math.min(middle + width, size);
        int left = start;
        int right = middle;
        for (int i = start; i < end; i++) {
          boolean fromLeft =
              right == end || (left < middle && keys[order[left]] <= keys[order[right]]);
          merged[i] = order[fromLeft ? left++ : right++];
        }
      }
      int[] spare = order;
      order = merged;
      merged = spare;
    }
    for (int i = 0; i < size; i++) {
      order[i] = values[order[i]];
    }
    return order;
  }

  /** Returns the numbers from 0 up to, and without, the limit. */
  public static int[] range(int limit) {
    int[] values = new int[limit];
    for (int i = 0; i < limit; i++) {
      values[i] = i;
    }
    return values;
  }
}
