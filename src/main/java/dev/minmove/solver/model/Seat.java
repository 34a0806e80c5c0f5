package dev.minmove.solver.model;

import dev.minmove.solver.Group;
import org.jspecify.annotations.Nullable;

/**
 * A job's share in a quota.
 *
 * @param counter the quota's number in its fleet
 * @param weight how many members the job counts as
 */
public record Seat(int counter, int weight, int most) {
  /** Those of a job that is in no quota. */
  @SuppressWarnings("MutablePublicArray") // It is empty.
  public static final Seat[] NONE = {};

  /** Returns the seat that a member of a group takes while it moves or is stopped, if any. */
  public static @Nullable Seat whileMoving(Group group, int counter) {
    Integer most = group.maxMoving();
    return most == null ? null : new Seat(counter, 1, most);
  }

  /** Returns how many members a job with these seats counts as in a counter. */
  static int weight(Seat[] seats, int counter) {
    for (Seat seat : seats) {
      if (seat.counter == counter) {
        return seat.weight;
      }
    }
    return 0;
  }

  /** Returns by how much the surplus over the limit changes as a count changes. */
  public int surplusChange(int count, int change) {
    return Math.max(0, count + change - most) - Math.max(0, count - most);
  }
}
