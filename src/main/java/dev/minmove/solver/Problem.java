package dev.minmove.solver;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A fleet as it stands: its servers, its jobs with their loads and places, and their groups. */
public record Problem(List<Server> servers, List<Job> jobs, List<Group> groups) {
  /** Refuses an id that is used twice, and a job whose server or group is not listed. */
  public Problem {
    servers = List.copyOf(servers);
    jobs = List.copyOf(jobs);
    Set<String> serverIds = new HashSet<>(2 * servers.size());
    for (Server server : servers) {
      if (!serverIds.add(server.id())) {
        throw new IllegalArgumentException("server " + server.id() + " is listed twice");
      }
    }
    groups = List.copyOf(groups);
    Set<String> groupIds = new HashSet<>(2 * groups.size());
    for (Group group : groups) {
      if (!groupIds.add(group.id())) {
        throw new IllegalArgumentException("group " + group.id() + " is listed twice");
      }
    }
    Set<String> jobIds = new HashSet<>(2 * jobs.size());
    for (Job job : jobs) {
      if (!jobIds.add(job.id())) {
        throw new IllegalArgumentException("job " + job.id() + " is listed twice");
      }
      if (job.server() != null && !serverIds.contains(job.server())) {
        throw new IllegalArgumentException(
            "job " + job.id() + " is on server " + job.server() + ", which is not listed");
      }
      for (int i = 0; i < job.groups().size(); i++) {
        if (!groupIds.contains(job.groups().get(i))) {
          throw new IllegalArgumentException(
              "job " + job.id() + " is in group " + job.groups().get(i) + ", which is not listed");
        }
      }
    }
  }

  /** A fleet without groups. */
  public Problem(List<Server> servers, List<Job> jobs) {
    this(servers, jobs, List.of());
  }

  /** Returns this problem with other servers. */
  public Problem withServers(List<Server> servers) {
    return new Problem(servers, jobs, groups);
  }

  /** Returns this problem with other jobs. */
  public Problem withJobs(List<Job> jobs) {
    return new Problem(servers, jobs, groups);
  }

  /** Returns this problem with other groups. */
  public Problem withGroups(List<Group> groups) {
    return new Problem(servers, jobs, groups);
  }

  /** Returns this problem with each job where these moves, in order, leave it. */
  public Problem after(List<Move> moves) {
    Map<String, String> targets = new HashMap<>();
    moves.forEach(move -> targets.put(move.job(), move.to()));
    return withJobs(
        jobs.stream()
            .map(job -> targets.containsKey(job.id()) ? job.withServer(targets.get(job.id())) : job)
            .toList());
  }
}
