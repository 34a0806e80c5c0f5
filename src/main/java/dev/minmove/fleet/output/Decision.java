package dev.minmove.fleet.output;

import java.util.List;

/** Everything that one journal entry led to. */
public record Decision(List<Plan> plans, List<Notice> notices) {
  public static final Decision NOTHING = new Decision(List.of(), List.of());
}
