package dev.minmove.solver.groups;

import dev.minmove.solver.Group;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.rules.GroupLimit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds the groups that have more members than the fleet's servers or racks may hold. */
final class HopelessGroups {
  private HopelessGroups() {}

  static Set<String> of(Problem problem) {
    return why(problem.servers(), problem.groups(), sizes(problem)).keySet();
  }

  /** Returns the number of members of each group that has any. */
  static Map<String, Integer> sizes(Problem problem) {
    Map<String, Integer> sizes = new HashMap<>();
    problem.jobs().forEach(job -> job.groups().forEach(id -> sizes.merge(id, 1, Integer::sum)));
    return sizes;
  }

  /** Returns the reason for each such group, by its id. */
  static SortedMap<String, String> why(
      List<Server> servers, List<Group> groups, Map<String, Integer> sizes) {
    Map<String, Long> domains = new HashMap<>();
    SortedMap<String, String> reasons = new TreeMap<>();
    for (Group group : groups) {
      int size = sizes.getOrDefault(group.id(), 0);
      for (GroupLimit limit : GroupLimit.of(group)) {
        long count =
            domains.computeIfAbsent(
                limit.label(),
                unused ->
                    servers.stream()
                        .filter(server -> server.state().keepsJobs())
                        .map(limit::domain)
                        .distinct()
                        .count());
        if (size > limit.most() * count) {
          reasons.put(
              group.id(),
              limit.group()
                  + " has "
                  + size
                  + " jobs, but at most "
                  + limit.most()
                  + " may share a "
                  + limit.label()
                  + (limit.isPerServer()
                      ? ", and usable servers number only "
                      : ", and the usable servers are in only ")
                  + count);
        } else if (group.together() && size > limit.most()) {
          reasons.put(
              group.id(),
              limit.group()
                  + " keeps "
                  + size
                  + " jobs together, but at most "
                  + limit.most()
                  + " may share a "
                  + limit.label());
        }
      }
    }
    return reasons;
  }
}
