package dev.minmove.solver.groups;

import dev.minmove.solver.Group;
import dev.minmove.solver.Problem;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.rules.GroupLimit;
import dev.minmove.solver.rules.Rules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Lists how the groups' rules are broken, with the jobs in given places. */
final class Breaches {
  /**
   * One rule of a group, broken in one domain.
   *
   * @param jobs the members that have a part in it, by index
   * @param ofOneServer whether it makes a server illegal by itself
   */
  record Breach(String group, List<Integer> jobs, boolean ofOneServer, String text) {}

  private Breaches() {}

  /** Takes each job's server by index, or {@link Instance#NOWHERE}. */
  static List<Breach> of(Problem problem, int[] places) {
    Map<String, List<Integer>> placed = new HashMap<>();
    for (int job = 0; job < places.length; job++) {
      for (String id :
          places[job] == Instance.NOWHERE ? List.<String>of() : problem.jobs().get(job).groups()) {
        placed.computeIfAbsent(id, unused -> new ArrayList<>()).add(job);
      }
    }
    List<Breach> breaches = new ArrayList<>();
    for (Group group : problem.groups()) {
      List<Integer> members = placed.getOrDefault(group.id(), List.of());
      List<String> hosts =
          members.stream().map(job -> problem.servers().get(places[job]).id()).distinct().toList();
      if (group.together() && hosts.size() > 1) {
        breaches.add(
            new Breach(
                group.id(),
                members,
                false,
                "group "
                    + group.id()
                    + " must share a server, but is on "
                    + Rules.some(hosts, ", ")));
      }
      for (GroupLimit limit : GroupLimit.of(group)) {
        Map<String, List<Integer>> byDomain = new TreeMap<>();
        members.forEach(
            job ->
                byDomain
                    .computeIfAbsent(
                        limit.domain(problem.servers().get(places[job])),
                        unused -> new ArrayList<>())
                    .add(job));
        byDomain.forEach(
            (domain, inside) -> {
              if (inside.size() > limit.most()) {
                List<String> ids =
                    inside.stream().map(job -> problem.jobs().get(job).id()).toList();
                breaches.add(
                    new Breach(
                        group.id(),
                        inside,
                        limit.isPerServer(),
                        domain
                            + " holds "
                            + inside.size()
                            + " jobs of "
                            + limit.group()
                            + " ("
                            + Rules.some(ids, ", ")
                            + "), which allows "
                            + limit.most()));
              }
            });
      }
    }
    return breaches;
  }
}
