package dev.minmove.solver.groups;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tries every end state, reading the rules straight from the problem. */
final class EveryPlacement {
  private static final long NONE = Long.MAX_VALUE;

  private final Problem problem;
  private final List<Job> jobs;
  private final Server[] places;

  private EveryPlacement(Problem problem) {
    this.problem = problem;
    jobs = problem.jobs();
    places = new Server[jobs.size()];
  }

  /** Returns the least cost of a legal end state, whether or not there are waves that reach it. */
  static Optional<Long> cheapest(Problem problem) {
    return Optional.of(new EveryPlacement(problem).cheapest(0, 0, NONE))
        .filter(cost -> cost != NONE);
  }

  private long cheapest(int next, long cost, long toBeat) {
    if (cost >= toBeat || next == jobs.size()) {
      return cost < toBeat && canMoveTogether() ? cost : toBeat;
    }
    long best = toBeat;
    for (Server server : problem.servers()) {
      places[next] = server;
      if (suits(jobs.get(next), server) && fitsBesideEarlier(next)) {
        best = cheapest(next + 1, cost + (moves(next) ? jobs.get(next).moveCost() : 0), best);
      }
    }
    return best;
  }

  private boolean moves(int job) {
    return !places[job].id().equals(jobs.get(job).server());
  }

  private static boolean suits(Job job, Server server) {
    Predicate<Map.Entry<String, List<String>>> has =
        choice -> choice.getValue().contains(String.valueOf(server.label(choice.getKey())));
    if (!job.requiresAny().entrySet().stream().allMatch(has)
        || job.forbids().entrySet().stream().anyMatch(has)) {
      return false;
    }
    return server.id().equals(job.server())
        ? server.state().keepsJobs()
        : server.state() == ServerState.ACTIVE
            && !(job.pinned() && job.server() != null)
            && job.tolerates().containsAll(server.taints())
            && Stream.of("cpu", "mem")
                .allMatch(name -> job.load().thousandths(name) <= size(server, name));
  }

  private static long size(Server server, String resource) {
    return Math.max(
        0, server.capacity().thousandths(resource) - server.reserved().thousandths(resource));
  }

  private boolean fitsBesideEarlier(int last) {
    Job job = jobs.get(last);
    Server server = places[last];
    for (String name : List.of("cpu", "mem")) {
      long sum =
          IntStream.rangeClosed(0, last)
              .filter(each -> places[each].equals(server))
              .mapToLong(each -> jobs.get(each).load().thousandths(name))
              .sum();
      if (1000 * sum
          > size(server, name) * server.overcommit().toThousandths().getOrDefault(name, 1000L)) {
        return false;
      }
    }
    if (job.antiAffinity() != null
        && IntStream.range(0, last)
            .anyMatch(
                each ->
                    places[each].equals(server)
                        && job.antiAffinity().equals(jobs.get(each).antiAffinity()))) {
      return false;
    }
    return problem.groups().stream()
        .filter(group -> job.groups().contains(group.id()))
        .allMatch(group -> keeps(group, last));
  }

  private boolean keeps(Group group, int last) {
    Server server = places[last];
    List<Server> hosts =
        IntStream.rangeClosed(0, last)
            .filter(each -> jobs.get(each).groups().contains(group.id()))
            .mapToObj(each -> places[each])
            .toList();
    return (!group.together() || hosts.stream().allMatch(server::equals))
        && group.maxPer().entrySet().stream()
            .allMatch(
                limit -> {
                  String value = server.label(limit.getKey());
                  return hosts.stream()
                          .filter(
                              host ->
                                  value == null
                                      ? host.equals(server)
                                      : value.equals(host.label(limit.getKey())))
                          .count()
                      <= limit.getValue();
                });
  }

  /**
   * Jobs that are tied, directly or through others, move in one wave, which some group may forbid.
   */
  private boolean canMoveTogether() {
    int[] tie = IntStream.range(0, jobs.size()).toArray();
    for (Group group : problem.groups()) {
      List<Integer> merged =
          members(group).filter(job -> group.together()).mapToObj(job -> tie[job]).toList();
      Arrays.setAll(tie, job -> merged.contains(tie[job]) ? merged.get(0) : tie[job]);
    }
    return problem.groups().stream()
        .filter(group -> group.maxMoving() != null)
        .allMatch(
            group ->
                members(group)
                    .filter(job -> moves(job) && runs(jobs.get(job)))
                    .boxed()
                    .collect(Collectors.groupingBy(job -> tie[job], Collectors.counting()))
                    .values()
                    .stream()
                    .allMatch(count -> count <= group.maxMoving()));
  }

  private IntStream members(Group group) {
    return IntStream.range(0, jobs.size())
        .filter(job -> jobs.get(job).groups().contains(group.id()));
  }

  private boolean runs(Job job) {
    return problem.servers().stream()
        .anyMatch(server -> server.id().equals(job.server()) && server.state() != ServerState.DOWN);
  }
}
