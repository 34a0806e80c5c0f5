package dev.minmove.solver.bound;

import dev.minmove.solver.model.WorkBudget;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Counts whether loads can go into rooms, in one resource. For a threshold, the loads at or above
 * it need rooms that large to hold their sum; and a room holds no more of them than of their
 * smallest.
 */
final class RoomCount {
  private static final int MAX_THRESHOLDS = 256;

  private final long[] loads;
  private final long[] rooms;
  private final long[] sumBelow;

  private RoomCount(long[] loads, long[] rooms) {
    this.loads = loads;
    this.rooms = rooms;
    Arrays.sort(loads);
    Arrays.sort(rooms);
    sumBelow = new long[loads.length + 1];
    for (int i = 0; i < loads.length; i++) {
      sumBelow[i + 1] = sumBelow[i] + loads[i];
    }
  }

  /** Returns true only if the loads cannot be packed. Changes both arrays. */
  static boolean fallsShort(long[] loads, long[] rooms, WorkBudget budget) {
    if (total(loads).compareTo(total(rooms)) > 0) {
      return true;
    }
    // What fits still fits when loads and rooms are both rounded down, so sums can be made safe.
    int shift = Math.max(0, total(rooms).bitLength() - 61);
    Arrays.setAll(loads, i -> loads[i] >> shift);
    Arrays.setAll(rooms, i -> rooms[i] >> shift);
    budget.spend(16L * (loads.length + rooms.length));
    return !budget.exhausted() && new RoomCount(loads, rooms).anyThresholdFails(budget);
  }

  private static BigInteger total(long[] amounts) {
    long high = 0;
    long low = 0;
    for (long amount : amounts) {
      high += amount >>> 32;
      low += amount & 0xffffffffL;
    }
    return BigInteger.valueOf(high).shiftLeft(32).add(BigInteger.valueOf(low));
  }

  /** Tries the smallest load, and each one that is clearly larger than the last one tried. */
  private boolean anyThresholdFails(WorkBudget budget) {
    long step = loads.length == 0 ? 0 : loads[loads.length - 1] / MAX_THRESHOLDS;
    long tried = 0;
    for (int first = 0; first < loads.length; first++) {
      if (loads[first] > tried + (tried == 0 ? 0 : step)) {
        tried = loads[first];
        if (fails(first)) {
          return true;
        }
        budget.spend(rooms.length / 2);
        if (budget.exhausted()) {
          return false;
        }
      }
    }
    return false;
  }

  private boolean fails(int first) {
    long places = 0;
    long volume = 0;
    int end = first;
    for (long room : rooms) {
      while (end < loads.length && sumBelow[end + 1] - sumBelow[first] <= room) {
        end++;
      }
      places += end - first;
      volume += Math.min(room, sumBelow[loads.length] - sumBelow[loads.length - (end - first)]);
    }
    return places < loads.length - first || volume < sumBelow[loads.length] - sumBelow[first];
  }
}
