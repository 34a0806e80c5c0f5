package dev.minmove.solver.waves;

import java.util.HashMap;
import java.util.Map;

/** Counts moves by wave against a limit, and finds the next wave that has room for one more. */
final class WaveQuota {
  private final int limit;
  private final Map<Integer, Integer> taken = new HashMap<>();
  // For a full wave, a later wave such that all between are full too.
  private final Map<Integer, Integer> skip = new HashMap<>();

  WaveQuota(int limit) {
    this.limit = limit;
  }

  int firstFree(int earliest) {
    int free = earliest;
    for (Integer next = skip.get(free); next != null; next = skip.get(free)) {
      free = next;
    }
    for (Integer full = earliest; full != null && full != free; ) {
      full = skip.put(full, free);
    }
    return free;
  }

  void take(int wave) {
    if (taken.merge(wave, 1, Integer::sum) == limit) {
      skip.put(wave, wave + 1);
    }
  }
}
