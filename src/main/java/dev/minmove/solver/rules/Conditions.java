package dev.minmove.solver.rules;

import dev.minmove.solver.Server;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a job asks of a server. Jobs with equal conditions are one class to a search.
 *
 * @param toEnter asked as well when it arrives; a job that is already there may stay without them
 */
public record Conditions(List<Condition> toStay, List<Condition> toEnter) {
  /** Those of a job without rules. */
  public static final Conditions NONE = new Conditions(List.of(), List.of(Tolerations.NONE));

  /**
   * Returns whether these equal {@link #NONE}. A record's first equals takes a new JVM some 20 ms.
   */
  public boolean isNone() {
    return toStay.isEmpty()
        && toEnter.size() == 1
        && toEnter.get(0) instanceof Tolerations taints
        && taints.tolerated().isEmpty();
  }

  /** Returns the first condition that keeps the job from being on a server, if any. */
  public @Nullable Condition unmetBy(Server server) {
    return firstUnmet(toStay, server);
  }

  /** Returns the first condition that keeps the job from arriving on a server, if any. */
  public @Nullable Condition barring(Server server) {
    Condition unmet = unmetBy(server);
    return unmet != null ? unmet : firstUnmet(toEnter, server);
  }

  private static @Nullable Condition firstUnmet(List<Condition> conditions, Server server) {
    for (Condition condition : conditions) {
      if (!condition.metBy(server)) {
        return condition;
      }
    }
    return null;
  }

  public boolean mayStay(Server server) {
    return unmetBy(server) == null;
  }

  public boolean mayEnter(Server server) {
    return barring(server) == null;
  }

  /**
   * Returns " with disk=ssd", or "". A condition to enter is named if it bars one of the servers.
   */
  public String demands(List<Server> servers) {
    return Stream.concat(
            toStay.stream(),
            toEnter.stream().filter(each -> !servers.stream().allMatch(each::metBy)))
        .map(each -> " " + each.demand())
        .distinct()
        .collect(Collectors.joining(" and"));
  }
}
