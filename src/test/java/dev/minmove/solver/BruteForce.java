package dev.minmove.solver;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;

/** Exact answers by enumeration, for up to about 14 jobs. A set of jobs is a bit mask. */
public final class BruteForce {
  private static final long NONE = Long.MAX_VALUE;

  private final List<Server> servers;
  private final List<Job> jobs;
  private final Boolean[][] legal;

  private BruteForce(Problem problem) {
    servers = problem.servers();
    jobs = problem.jobs();
    legal = new Boolean[servers.size()][1 << jobs.size()];
  }

  /** Returns the least cost of a full repair, or nothing if there is none. */
  public static OptionalLong optimum(Problem problem) {
    BruteForce search = new BruteForce(problem);
    long best = search.cheapest(0, new int[problem.servers().size()], 0, NONE);
    return best == NONE ? OptionalLong.empty() : OptionalLong.of(best);
  }

  private long cheapest(int job, int[] held, long cost, long toBeat) {
    if (cost >= toBeat || job == jobs.size()) {
      return Math.min(cost, toBeat);
    }
    long best = toBeat;
    for (int server = 0; server < held.length; server++) {
      boolean stays = servers.get(server).id().equals(jobs.get(job).server());
      held[server] ^= 1 << job;
      if ((stays || mayMove(job, server)) && isLegal(server, held[server])) {
        best = cheapest(job + 1, held, cost + (stays ? 0 : jobs.get(job).moveCost()), best);
      }
      held[server] ^= 1 << job;
    }
    return best;
  }

  /** Returns the least cost of a full repair by live moves alone; for up to about 7 jobs. */
  public static OptionalLong liveOptimum(Problem problem) {
    return new BruteForce(problem).shortestLivePath();
  }

  private OptionalLong shortestLivePath() {
    record Reached(List<Integer> places, long cost) {}
    Queue<Reached> queue = new PriorityQueue<>(Comparator.comparingLong(Reached::cost));
    Set<List<Integer>> seen = new HashSet<>();
    queue.add(new Reached(homes(), 0));
    while (!queue.isEmpty()) {
      Reached reached = queue.remove();
      if (!seen.add(reached.places())) {
        continue;
      }
      int[] held = held(reached.places());
      if (!reached.places().contains(-1)
          && IntStream.range(0, held.length).allMatch(server -> isLegal(server, held[server]))) {
        return OptionalLong.of(reached.cost());
      }
      for (int job = 0; job < jobs.size(); job++) {
        for (int server = 0; server < held.length; server++) {
          if (mayMove(job, server) && admits(server, held[server], job)) {
            List<Integer> next = with(reached.places(), job, server);
            if (!seen.contains(next)) {
              queue.add(new Reached(next, reached.cost() + jobs.get(job).moveCost()));
            }
          }
        }
      }
    }
    return OptionalLong.empty();
  }

  /** Returns the fewest stops with which each job can go straight to where these moves leave it. */
  public static int fewestStops(Problem problem, List<Move> moves) {
    BruteForce search = new BruteForce(problem);
    List<Integer> targets = new ArrayList<>(search.homes());
    List<String> jobIds = problem.jobs().stream().map(Job::id).toList();
    moves.forEach(move -> targets.set(jobIds.indexOf(move.job()), search.number(move.to())));
    return search.fewestStops(search.homes(), targets, new HashMap<>());
  }

  /** A stopped job is nowhere, and starts again once all others have moved. */
  private int fewestStops(
      List<Integer> places, List<Integer> targets, Map<List<Integer>, Integer> known) {
    Integer fewest = known.get(places);
    if (fewest != null) {
      return fewest;
    }
    int[] held = held(places);
    List<Integer> options = new ArrayList<>();
    for (int job = 0; job < jobs.size(); job++) {
      int target = targets.get(job);
      if (places.get(job) != -1 && places.get(job) != target) {
        options.add(
            admits(target, held[target], job)
                ? fewestStops(with(places, job, target), targets, known)
                : jobs.size());
        options.add(1 + fewestStops(with(places, job, -1), targets, known));
      }
    }
    fewest = options.stream().min(Integer::compare).orElse(0);
    known.put(places, fewest);
    return fewest;
  }

  private List<Integer> homes() {
    return jobs.stream().map(job -> number(job.server())).toList();
  }

  private int number(String server) {
    return servers.stream().map(Server::id).toList().indexOf(server == null ? "" : server);
  }

  private static List<Integer> with(List<Integer> places, int job, int server) {
    List<Integer> next = new ArrayList<>(places);
    next.set(job, server);
    return next;
  }

  private int[] held(List<Integer> places) {
    int[] held = new int[servers.size()];
    for (int job = 0; job < places.size(); job++) {
      if (places.get(job) >= 0) {
        held[places.get(job)] |= 1 << job;
      }
    }
    return held;
  }

  private boolean mayMove(int job, int server) {
    return servers.get(server).state() == ServerState.ACTIVE
        && !(jobs.get(job).pinned() && jobs.get(job).server() != null);
  }

  /** The server stays within capacity and the job's own rules hold, whatever else is broken. */
  private boolean admits(int server, int held, int job) {
    Map<String, Long> room = servers.get(server).capacity().toThousandths();
    String group = jobs.get(job).antiAffinity();
    for (int rest = held | 1 << job; rest != 0; rest &= rest - 1) {
      int other = Integer.numberOfTrailingZeros(rest);
      Resources load = jobs.get(other).load();
      for (int i = 0; i < load.size(); i++) {
        if (room.merge(load.name(i), -load.thousandths(i), Long::sum) < 0) {
          return false;
        }
      }
      if (other != job && group != null && group.equals(jobs.get(other).antiAffinity())) {
        return false;
      }
    }
    return isLegal(server, 1 << job);
  }

  private boolean isLegal(int server, int held) {
    if (legal[server][held] == null) {
      legal[server][held] = obeysRules(servers.get(server), held);
    }
    return legal[server][held];
  }

  private boolean obeysRules(Server server, int held) {
    Map<String, Long> room = server.capacity().toThousandths();
    Set<String> groups = new HashSet<>();
    for (int rest = held; rest != 0; rest &= rest - 1) {
      Job job = jobs.get(Integer.numberOfTrailingZeros(rest));
      if (!server.state().keepsJobs()
          || !server.labels().entrySet().containsAll(job.requires().entrySet())
          || (job.antiAffinity() != null && !groups.add(job.antiAffinity()))) {
        return false;
      }
      for (int i = 0; i < job.load().size(); i++) {
        if (room.merge(job.load().name(i), -job.load().thousandths(i), Long::sum) < 0) {
          return false;
        }
      }
    }
    return true;
  }
}
