package dev.minmove.solver;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A fleet as it stands: its servers, and its jobs with their loads and places. */
public record Problem(List<Server> servers, List<Job> jobs) {
  /** Refuses an id that is used twice and a job on a server that is not listed. */
  public Problem {
    servers = List.copyOf(servers);
    jobs = List.copyOf(jobs);
    Set<String> serverIds = new HashSet<>(2 * servers.size());
    for (Server server : servers) {
      if (!serverIds.add(server.id())) {
        throw new IllegalArgumentException("server " + server.id() + " is listed twice");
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
    }
  }
}
