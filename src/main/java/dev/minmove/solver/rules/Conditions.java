package dev.minmove.solver.rules;

import dev.minmove.solver.Server;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All that a job asks of a server. Jobs with equal conditions are one class to a search. */
public record Conditions(List<Condition> toStay) {
  public static final Conditions NONE = new Conditions(List.of());

  /** Returns the first condition that keeps the job from being on a server, if any. */
  public @Nullable Condition unmetBy(Server server) {
    for (Condition condition : toStay) {
      if (!condition.metBy(server)) {
        return condition;
      }
    }
    return null;
  }

  public boolean mayStay(Server server) {
    return unmetBy(server) == null;
  }

  /** Returns " with disk=ssd", or "" if any server will do. */
  public String demands() {
    return toStay.stream().map(each -> " " + each.demand()).collect(Collectors.joining(" and"));
  }
}
