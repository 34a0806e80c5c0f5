package dev.minmove.solver.rules;

import dev.minmove.solver.Group;
import java.util.List;

/** One entry of a group's {@code maxPer}. */
public record GroupLimit(String id, String label, int most) implements Quota {
  static void addAll(Group group, List<Quota> quotas) {
    group.maxPer().forEach((label, most) -> quotas.add(new GroupLimit(group.id(), label, most)));
  }

  @Override
  public String group() {
    return "group " + id;
  }
}
