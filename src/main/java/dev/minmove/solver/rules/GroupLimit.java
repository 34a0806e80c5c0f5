package dev.minmove.solver.rules;

import dev.minmove.solver.Group;
import java.util.List;

/** One entry of a group's {@code maxPer}. */
public record GroupLimit(String id, String label, int most) implements Quota {
  public static List<GroupLimit> of(Group group) {
    return group.maxPer().entrySet().stream()
        .map(limit -> new GroupLimit(group.id(), limit.getKey(), limit.getValue()))
        .toList();
  }

  @Override
  public String group() {
    return "group " + id;
  }
}
