package dev.minmove.solver.bound;

import dev.minmove.solver.model.CompiledRules;
import dev.minmove.solver.model.CountTable;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Seat;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * The least cost of thinning out the overfull racks, beyond what the broken servers spend anyway.
 */
public final class SpreadBound {
  private SpreadBound() {}

  /** A job counts as free to move if its server is broken, or an earlier rack has counted it. */
  public static long of(Instance instance, IntPredicate broken) {
    CompiledRules rules = instance.rules();
    Map<Long, IntList> byCell = new TreeMap<>();
    for (int job = 0; job < instance.jobs() && rules.spreads(); job++) {
      for (Seat seat : rules.spreadSeats(job)) {
        if (instance.home(job) != Instance.NOWHERE) {
          byCell
              .computeIfAbsent(
                  rules.cell(seat.counter(), instance.home(job)), unused -> new IntList())
              .add(job);
        }
      }
    }
    long bound = 0;
    BitSet claimed = new BitSet();
    for (Map.Entry<Long, IntList> cell : byCell.entrySet()) {
      int[] members = cell.getValue().toArray();
      long least =
          SurplusBound.of(
              instance,
              CountTable.first(cell.getKey()),
              members,
              job -> claimed.get(job) || broken.test(instance.home(job)) ? 0 : instance.cost(job));
      if (least > 0) {
        Arrays.stream(members).forEach(claimed::set);
        bound += least;
      }
    }
    return bound;
  }
}
