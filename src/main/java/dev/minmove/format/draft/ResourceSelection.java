package dev.minmove.format.draft;

import dev.minmove.format.InputException;
import dev.minmove.format.value.ResourceHeadings;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The resources that a user has asked to keep. */
public final class ResourceSelection {
  private final List<String> wanted;
  private final Set<String> canonical = new HashSet<>();
  private final Map<String, Boolean> kept = new HashMap<>();

  /** Keeps those with these names or their synonyms, or all if there are none. */
  public ResourceSelection(List<String> wanted) {
    this.wanted = wanted;
    wanted.forEach(name -> canonical.add(ResourceHeadings.canonical(name)));
  }

  /** Returns a problem with only these resources, and refuses a name that no server lists. */
  public Problem apply(Problem problem) {
    if (wanted.isEmpty()) {
      return problem;
    }
    requireAmong(ProblemDraft.resourcesOf(problem.servers()));
    return new Problem(
        problem.servers().stream().map(this::apply).toList(),
        problem.jobs().stream().map(this::apply).toList(),
        problem.groups());
  }

  void requireAmong(Set<String> listed) {
    for (String name : wanted) {
      if (listed.stream()
          .map(ResourceHeadings::canonical)
          .noneMatch(ResourceHeadings.canonical(name)::equals)) {
        throw new InputException("--resources names " + ProblemDraft.unknownResource(name, listed));
      }
    }
  }

  Server apply(Server server) {
    return server
        .withCapacity(apply(server.capacity()))
        .withReserved(apply(server.reserved()))
        .withOvercommit(apply(server.overcommit()));
  }

  Job apply(Job job) {
    return job.withLoad(apply(job.load()));
  }

  private Resources apply(Resources amounts) {
    Map<String, Long> some = amounts.toThousandths();
    some.keySet()
        .removeIf(
            name ->
                !kept.computeIfAbsent(
                    name, key -> canonical.contains(ResourceHeadings.canonical(key))));
    return some.size() == amounts.size() ? amounts : Resources.ofThousandths(some);
  }
}
