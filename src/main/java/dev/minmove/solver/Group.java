package dev.minmove.solver;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rules for the jobs that name this group.
 *
 * @param maxPer at most so many members on the servers that share a value of each label, or on one
 *     server for {@link Server#ID_LABEL}. A server without the label stands alone.
 * @param together all members share a server, and move in one wave
 * @param maxMoving at most so many members are moving or stopped in one wave; null for any number
 * @param soft whether {@code maxPer} and {@code together} yield where no full repair keeps them
 */
public record Group(
    String id,
    Map<String, Integer> maxPer,
    boolean together,
    @Nullable Integer maxMoving,
    boolean soft) {
  /** Refuses limits below 1, and rules that contradict each other. */
  public Group {
    maxPer = Labels.sortedCopy(maxPer);
    maxPer.forEach((label, most) -> requirePositive(id, "maxPer." + label, most));
    if (maxMoving != null) {
      requirePositive(id, "maxMoving", maxMoving);
    }
    if (together && maxPer.getOrDefault(Server.ID_LABEL, 0) == 1) {
      throw new IllegalArgumentException(
          "group "
              + id
              + " is together and has maxPer.server 1, so it could never hold two jobs; drop one of the two");
    }
  }

  /** A group with no rules yet. */
  public Group(String id) {
    this(id, Map.of(), false, null, false);
  }

  private static void requirePositive(String id, String field, int value) {
    if (value < 1) {
      throw new IllegalArgumentException(
          "group " + id + " has " + field + " " + value + "; it must be at least 1");
    }
  }

  /** Returns this group with other limits for a server or a label. */
  public Group withMaxPer(Map<String, Integer> maxPer) {
    return new Group(id, maxPer, together, maxMoving, soft);
  }

  /** Returns this group kept together or not. */
  public Group withTogether(boolean together) {
    return new Group(id, maxPer, together, maxMoving, soft);
  }

  /** Returns this group with another limit on the members that move at once. */
  public Group withMaxMoving(@Nullable Integer maxMoving) {
    return new Group(id, maxPer, together, maxMoving, soft);
  }

  /** Returns this group soft or hard. */
  public Group withSoft(boolean soft) {
    return new Group(id, maxPer, together, maxMoving, soft);
  }

  /** Returns this group without the rules that a soft one gives up. */
  public Group yielding() {
    return new Group(id, Map.of(), false, maxMoving, soft);
  }
}
