package dev.minmove.fleet.inventory;

import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sums over a set of jobs that say whether a server may hold them. */
public final class ServerOccupancy {
  private final Usage load;
  private final Map<String, Integer> groups;
  private final Map<Map<String, String>, Integer> requirements;
  private int jobs;
  private int groupMembers;

  /** The server whose labels {@link #lacksLabels} last held against the requirements. */
  private @Nullable Server checked;

  private boolean lacking;

  ServerOccupancy() {
    load = new Usage();
    groups = new HashMap<>();
    requirements = new HashMap<>();
  }

  private ServerOccupancy(ServerOccupancy other) {
    load = other.load.copy();
    groups = new HashMap<>(other.groups);
    requirements = new HashMap<>(other.requirements);
    jobs = other.jobs;
    groupMembers = other.groupMembers;
  }

  public ServerOccupancy copy() {
    return new ServerOccupancy(this);
  }

  public void add(JobEntry job) {
    count(job, 1);
  }

  public void remove(JobEntry job) {
    count(job, -1);
  }

  /** Adds the room that a job may come to take, without its need for labels. */
  public void reserve(JobEntry job) {
    countRoom(job, 1);
  }

  void count(JobEntry job, int sign) {
    countRoom(job, sign);
    jobs += sign;
    if (!job.rules().requires().isEmpty()) {
      tally(requirements, job.rules().requires(), sign);
      checked = null;
    }
  }

  private void countRoom(JobEntry job, int sign) {
    load.add(job.load(), sign);
    String group = job.rules().antiAffinity();
    if (group != null) {
      tally(groups, group, sign);
      groupMembers += sign;
    }
  }

  private static <K> void tally(Map<K, Integer> counts, K key, int sign) {
    if (counts.merge(key, sign, Integer::sum) == 0) {
      counts.remove(key);
    }
  }

  void replaceLoad(Resources old, Resources latest) {
    load.add(old, -1);
    load.add(latest, 1);
  }

  public Usage load() {
    return load;
  }

  public int jobs() {
    return jobs;
  }

  public boolean hasGroup(String antiAffinity) {
    return groups.containsKey(antiAffinity);
  }

  /** Returns whether a server may hold these jobs. */
  public boolean fits(Server server) {
    return !load.exceeds(server.capacity(), 1) && brokenRule(server) == null;
  }

  /** Returns which rule other than its capacity a server would break with these jobs, if any. */
  public @Nullable String brokenRule(Server server) {
    if (jobs > 0 && !server.state().keepsJobs()) {
      return "must be emptied";
    }
    if (groupMembers > groups.size()) {
      return "holds jobs with the same antiAffinity";
    }
    return lacksLabels(server) ? "lacks a label that a job requires" : null;
  }

  @SuppressWarnings("ReferenceEquality") // A changed server is a new object.
  private boolean lacksLabels(Server server) {
    if (checked != server) {
      checked = server;
      lacking =
          requirements.keySet().stream()
              .anyMatch(needed -> !server.labels().entrySet().containsAll(needed.entrySet()));
    }
    return lacking;
  }
}
