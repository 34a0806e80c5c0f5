package dev.minmove.solver.rules;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Jobs that share a server and move in one wave. To a search they are one job, a bundle. */
public final class Together {
  /** A member that is on a server already need not be let in. */
  private record UnlessThere(Condition condition, String home) implements Condition {
    @Override
    public boolean metBy(Server server) {
      return server.id().equals(home) || condition.metBy(server);
    }

    @Override
    public String rule() {
      return condition.rule();
    }

    @Override
    public String demand() {
      return condition.demand();
    }

    @Override
    public String refusal(Server server, String job) {
      return condition.refusal(server, job);
    }
  }

  private Together() {}

  /** Returns the jobs of each bundle of two or more, by index. Groups that share a job are one. */
  public static List<List<Integer>> bundles(Problem problem) {
    Map<String, List<Integer>> members = new LinkedHashMap<>();
    problem.groups().stream()
        .filter(Group::together)
        .forEach(group -> members.put(group.id(), new ArrayList<>()));
    for (int job = 0; job < problem.jobs().size() && !members.isEmpty(); job++) {
      for (String group : problem.jobs().get(job).groups()) {
        if (members.containsKey(group)) {
          members.get(group).add(job);
        }
      }
    }
    List<List<Integer>> bundles = new ArrayList<>();
    while (!members.isEmpty()) {
      SortedSet<Integer> bundle = new TreeSet<>();
      Deque<String> linked = new ArrayDeque<>(List.of(members.keySet().iterator().next()));
      while (!linked.isEmpty()) {
        for (int job :
            Objects.requireNonNullElse(members.remove(linked.pop()), List.<Integer>of())) {
          if (bundle.add(job)) {
            linked.addAll(problem.jobs().get(job).groups());
          }
        }
      }
      if (bundle.size() > 1) {
        bundles.add(List.copyOf(bundle));
      }
    }
    return bundles;
  }

  /** Returns what a bundle asks of a server: all that its members ask. */
  public static Conditions conditions(Rules rules, List<Job> members) {
    boolean split = members.stream().map(Job::server).distinct().count() > 1;
    Set<Condition> toStay = new LinkedHashSet<>();
    Set<Condition> toEnter = new LinkedHashSet<>();
    for (Job member : members) {
      Conditions own = rules.conditions(member);
      String home = member.server();
      toStay.addAll(own.toStay());
      own.toEnter()
          .forEach(each -> toEnter.add(split && home != null ? new UnlessThere(each, home) : each));
    }
    return new Conditions(List.copyOf(toStay), List.copyOf(toEnter));
  }
}
