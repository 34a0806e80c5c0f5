package dev.minmove.fleet.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Servers and jobs, and the rules of placement, sharing no logic with the state machine. */
final class SimulatedSite {
  static final List<String> RESOURCES = List.of("cpu", "mem");

  static final class Task {
    Resources load = Resources.NONE;
    String server;
    boolean pinned;
    int moveCost = 1;
    String group;
    Map<String, String> requires = Map.of();
    boolean stopped;
  }

  final Map<String, Server> servers = new TreeMap<>();
  final Map<String, Task> jobs = new TreeMap<>();

  /** Applies a change to servers or jobs. A ServerSet must name every field. */
  void apply(Change change) {
    if (change instanceof Change.ServerSet set) {
      servers.put(
          set.server(), new Server(set.server(), set.capacity(), set.state(), set.labels()));
    } else if (change instanceof Change.ServerRemoved removed) {
      servers.remove(removed.server());
      for (Task job : jobs.values()) {
        if (removed.server().equals(job.server)) {
          job.server = null;
          job.stopped = false;
        }
      }
    } else if (change instanceof Change.JobSet set) {
      setJob(jobs.computeIfAbsent(set.job(), id -> new Task()), set);
    } else if (change instanceof Change.JobRemoved removed) {
      jobs.remove(removed.job());
    } else if (change instanceof Change.LoadChanged reading && jobs.containsKey(reading.job())) {
      Task job = jobs.get(reading.job());
      job.load = job.load.updatedBy(reading.load());
    } else if (change instanceof Change.LoadsChanged scrape) {
      scrape.loads().forEach(this::apply);
    }
  }

  private static void setJob(Task job, Change.JobSet set) {
    job.server = set.server() == null ? job.server : set.server();
    job.load = set.load() == null ? job.load : job.load.updatedBy(set.load());
    job.pinned = set.pinned() == null ? job.pinned : set.pinned();
    job.moveCost = set.moveCost() == null ? job.moveCost : set.moveCost();
    job.group = set.antiAffinity() == null ? job.group : set.antiAffinity();
    job.requires = set.requires() == null ? job.requires : set.requires();
  }

  List<String> jobsOn(String server) {
    List<String> found = new ArrayList<>();
    jobs.forEach(
        (id, job) -> {
          if (server.equals(job.server)) {
            found.add(id);
          }
        });
    return found;
  }

  /** Returns why a server cannot hold some jobs beside room that is held for others, or null. */
  String fault(String id, List<String> hosted, List<String> held) {
    return fault(id, hosted, held, null);
  }

  /** As above, but with a newcomer named, only its own rules count beside the capacity. */
  String fault(String id, List<String> hosted, List<String> held, String newcomer) {
    Server server = servers.get(id);
    if (!hosted.isEmpty() && !server.state().keepsJobs()) {
      return id + " is " + server.state();
    }
    List<Task> all = new ArrayList<>();
    for (String job : hosted) {
      all.add(jobs.get(job));
      if ((newcomer == null || job.equals(newcomer))
          && !server.labels().entrySet().containsAll(jobs.get(job).requires.entrySet())) {
        return id + " lacks a label for " + job;
      }
    }
    held.forEach(job -> all.add(jobs.get(job)));
    Set<String> groups = new HashSet<>();
    if (all.stream()
        .anyMatch(
            job ->
                job.group != null
                    && !groups.add(job.group)
                    && (newcomer == null || job.group.equals(jobs.get(newcomer).group)))) {
      return id + " holds one group twice: " + hosted + held;
    }
    for (String resource : RESOURCES) {
      long sum = all.stream().mapToLong(job -> job.load.thousandths(resource)).sum();
      if (sum > server.capacity().thousandths(resource)) {
        return id + " is over on " + resource + " with " + hosted + held;
      }
    }
    return null;
  }

  private boolean takesStarts(String server) {
    return server != null && servers.get(server).state().keepsJobs();
  }

  /** Adds servers until a brief search repairs the site, and returns them. */
  List<Change> makeRepairable(SolveOptions options, Set<String> toldToStop, Weather weather) {
    SolveOptions brief = options.withWorkLimit(options.workLimit() / 20);
    List<Change> added = new ArrayList<>();
    while (!Solver.solve(problem(toldToStop), brief).status().repairsEverything()) {
      assertThat(added).hasSizeLessThan(50);
      added.add(weather.newServer());
      apply(added.get(added.size() - 1));
    }
    return added;
  }

  boolean isUp(String server) {
    return servers.containsKey(server) && servers.get(server).state() != ServerState.DOWN;
  }

  /**
   * Returns the site as a problem in which a stopped job needs a place. So does one that was told
   * to stop on a server that takes no starts, since nobody can know that it never did.
   */
  Problem problem(Set<String> toldToStop) {
    List<Job> all = new ArrayList<>();
    jobs.forEach(
        (id, job) ->
            all.add(
                new Job(
                    id,
                    job.load,
                    job.stopped || (toldToStop.contains(id) && !takesStarts(job.server))
                        ? null
                        : job.server,
                    job.pinned,
                    job.moveCost,
                    job.group,
                    job.requires)));
    return new Problem(List.copyOf(servers.values()), all);
  }
}
