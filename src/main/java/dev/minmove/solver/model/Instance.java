package dev.minmove.solver.model;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.rules.WayOfMoving;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * A problem as arrays. Servers and jobs are numbered in the problem's order, resources by name.
 *
 * <p>Each resource is counted in the greatest common divisor of its loads, with capacities rounded
 * down, which changes no answer. A capacity or a load is less than a quarter of {@link #MAX_SUM}. A
 * sum on one server is cut off there, so it does not overflow. A sum over the fleet may.
 */
public final class Instance implements NumberedFleet {
  /** The server of a job that has none. */
  public static final int NOWHERE = -1;

  public static final long MAX_SUM = 1L << 62;

  private final Problem problem;
  private final Map<String, List<Job>> bundles;
  private final List<String> resourceNames;
  private final int resources;
  private final long[] unit;
  private final long[] load;
  private final long[] capacity;
  private final long[] capacityLost;
  private final long[] homeLoad;
  private final int[] home;
  private final int[] cost;

  private final boolean[] pinned;
  private final boolean[] accepts;
  private final boolean[] keeps;
  private final int[][] residents;
  private final CompiledRules rules;
  private final boolean vast;

  public Instance(Problem problem) {
    this(problem, Map.of());
  }

  /** Takes, by id, the members of each job that stands for several. It has their rules. */
  public Instance(Problem problem, Map<String, List<Job>> bundles) {
    this.bundles = bundles;
    this.problem = problem;
    int servers = problem.servers().size();
    int jobs = problem.jobs().size();
    resourceNames = namesOfLoads(problem);
    resources = resourceNames.size();
    load = new long[jobs * resources];
    capacity = new long[servers * resources];
    capacityLost = new long[capacity.length];
    home = new int[jobs];
    cost = new int[jobs];

    pinned = new boolean[jobs];
    accepts = new boolean[servers];
    keeps = new boolean[servers];
    Map<String, Integer> serverNumbers = new HashMap<>(2 * servers);
    for (int server = 0; server < servers; server++) {
      Server given = problem.servers().get(server);
      serverNumbers.put(given.id(), server);
      accepts[server] = given.state() == ServerState.ACTIVE;
      keeps[server] = given.state().keepsJobs();
      copy(given.usable(), capacity, server);
    }

    for (int job = 0; job < jobs; job++) {
      readJob(job, serverNumbers);
    }
    rules = new CompiledRules(problem, bundles);
    unit = new long[resources];
    Arrays.setAll(unit, this::divideByCommonUnit);
    residents = listResidents();
    homeLoad = sumHomeLoads();
    vast = reachesMaxSum(homeLoad);
  }

  private Instance(Instance other, int[] homes) {
    problem = other.problem;
    bundles = other.bundles;
    resourceNames = other.resourceNames;
    resources = other.resources;
    unit = other.unit;
    load = other.load;
    capacity = other.capacity;
    capacityLost = other.capacityLost;
    cost = other.cost;
    accepts = other.accepts;
    keeps = other.keeps;
    rules = other.rules;
    home = homes.clone();
    pinned = other.pinned.clone();
    for (int job = 0; job < home.length; job++) {
      pinned[job] |= home[job] != other.home[job] && problem.jobs().get(job).pinned();
    }
    residents = listResidents();
    homeLoad = sumHomeLoads();
    vast = reachesMaxSum(homeLoad);
  }

  /** Returns this instance with other homes. Its {@link #problem} still has the old ones. */
  public Instance startingAt(int[] homes) {
    return new Instance(this, homes);
  }

  private void readJob(int job, Map<String, Integer> servers) {
    Job given = problem.jobs().get(job);
    home[job] = given.server() == null ? NOWHERE : servers.getOrDefault(given.server(), NOWHERE);
    cost[job] = given.moveCost();
    pinned[job] = given.pinned() && home[job] != NOWHERE;

    copy(given.load(), load, job);
  }

  /** A resource that no job uses cannot matter; a problem without any gets one, unused. */
  private static List<String> namesOfLoads(Problem problem) {
    TreeSet<String> names = new TreeSet<>();
    Resources previous = Resources.NONE;
    for (Job job : problem.jobs()) {
      Resources amounts = job.load();
      for (int i = 0; i < amounts.size(); i++) {
        if (i >= previous.size() || !amounts.name(i).equals(previous.name(i))) {
          names.add(amounts.name(i));
        }
      }
      previous = amounts;
    }
    return names.isEmpty() ? List.of(Resources.DEFAULT_NAME) : List.copyOf(names);
  }

  private void copy(Resources amounts, long[] table, int row) {
    for (int i = 0; i < amounts.size(); i++) {
      String name = amounts.name(i);
      int resource =
          i < resources && resourceNames.get(i).equals(name)
              ? i
              : Collections.binarySearch(resourceNames, name);
      if (resource >= 0) {
        table[row * resources + resource] = amounts.thousandths(i);
      }
    }
  }

  private long divideByCommonUnit(int resource) {
    long divisor = 0;
    for (int i = resource; i < load.length && divisor != 1; i += resources) {
      long other = load[i];
      while (divisor != 0) {
        long rest = other % divisor;
        other = divisor;
        divisor = rest;
      }
      divisor = other;
    }
    if (divisor <= 1) {
      return 1;
    }
    for (int i = resource; i < load.length; i += resources) {
      load[i] /= divisor;
    }
    for (int i = resource; i < capacity.length; i += resources) {
      capacityLost[i] = capacity[i] % divisor;
      capacity[i] /= divisor;
    }
    return divisor;
  }

  private static boolean reachesMaxSum(long[] sums) {
    for (long sum : sums) {
      if (sum == MAX_SUM) {
        return true;
      }
    }
    return false;
  }

  private int[][] listResidents() {
    int[] count = new int[servers()];
    for (int server : home) {
      if (server != NOWHERE) {
        count[server]++;
      }
    }
    int[][] lists = new int[count.length][];
    Arrays.setAll(lists, server -> new int[count[server]]);
    for (int job = home.length - 1; job >= 0; job--) {
      if (home[job] != NOWHERE) {
        lists[home[job]][--count[home[job]]] = job;
      }
    }
    return lists;
  }

  private long[] sumHomeLoads() {
    long[] sums = new long[capacity.length];
    for (int job = 0; job < home.length; job++) {
      for (int resource = 0; resource < resources && home[job] != NOWHERE; resource++) {
        int cell = home[job] * resources + resource;
        sums[cell] = Math.min(MAX_SUM, sums[cell] + load(job, resource));
      }
    }
    return sums;
  }

  /** Returns the instance of a problem that was made from this one's servers and jobs. */
  public Instance derive(Problem changed) {
    return new Instance(changed, bundles);
  }

  /** Returns whether a move of a job would be bound to a stop, or to none. */
  public boolean choosesItsWay(int job) {
    Job given = problem.jobs().get(job);
    List<Job> members = bundles.isEmpty() ? null : bundles.get(given.id());
    return members == null
        ? WayOfMoving.isChosen(given)
        : members.stream().anyMatch(WayOfMoving::isChosen);
  }

  public Problem problem() {
    return problem;
  }

  @Override
  public int servers() {
    return accepts.length;
  }

  public int jobs() {
    return home.length;
  }

  /** Returns the number of resources, at least 1. */
  @Override
  public int resources() {
    return resources;
  }

  public CompiledRules rules() {
    return rules;
  }

  public String resourceName(int resource) {
    return resourceNames.get(resource);
  }

  /** Returns the thousandths that one step of a resource stands for. */
  public long unit(int resource) {
    return unit[resource];
  }

  @Override
  public long load(int job, int resource) {
    return load[job * resources + resource];
  }

  @Override
  public long capacity(int server, int resource) {
    return capacity[server * resources + resource];
  }

  /** Returns whether the loads on some server add up to {@link #MAX_SUM} or more. */
  public boolean isVast() {
    return vast;
  }

  /** Returns the load that a server starts with, up to {@link #MAX_SUM}. */
  public long homeLoad(int server, int resource) {
    return homeLoad[server * resources + resource];
  }

  @Override
  public int home(int job) {
    return home[job];
  }

  /** Returns a copy of every job's home. */
  public int[] homes() {
    return home.clone();
  }

  /** Returns the jobs that start on a server, in order. The array is shared: do not change it. */
  @Override
  public int[] residents(int server) {
    return residents[server];
  }

  public int cost(int job) {
    return cost[job];
  }

  /** Returns what it costs to take every job straight to its target. */
  public long cost(int[] target) {
    long sum = 0;
    for (int job = 0; job < target.length; job++) {
      sum += target[job] == home[job] ? 0 : cost[job];
    }
    return sum;
  }

  public int priority(int job) {
    return problem.jobs().get(job).priority();
  }

  /** Returns whether a job starts with no place, or on a DOWN server. */
  public boolean stranded(int job) {
    return home[job] == NOWHERE || isDown(home[job]);
  }

  @Override
  public boolean isDown(int server) {
    return !keeps[server] && problem.servers().get(server).state() == ServerState.DOWN;
  }

  /**
   * Returns an overload as a share of the capacity, or 0. With no capacity, any load is the worst.
   */
  public double overloadShare(Ledger ledger, int server, int resource) {
    double steps = ledger.overload(server, resource);
    long lost = capacityLost(server, resource);
    long exact = capacity(server, resource) * unit[resource] + lost;
    return steps == 0 ? 0 : (steps * unit[resource] - lost) / Math.max(1e-30, (double) exact);
  }

  /** Returns the thousandths of a capacity that were lost in rounding it down to whole steps. */
  public long capacityLost(int server, int resource) {
    return capacityLost[server * resources + resource];
  }

  public boolean pinned(int job) {
    return pinned[job];
  }

  /** Returns whether a server takes jobs. */
  public boolean accepts(int server) {
    return accepts[server];
  }

  @Override
  public boolean keeps(int server) {
    return keeps[server];
  }

  /** Returns whether a server's state and the job's conditions let it be there. */
  public boolean mayStay(int job, int server) {
    return keeps[server] && suits(job, server);
  }

  /** Returns whether they let it arrive there, were it free to move. */
  public boolean mayEnter(int job, int server) {
    return accepts[server] && rules.admits(job, server);
  }

  /** Returns whether a job may end on a server, room and quotas aside. */
  public boolean allows(int job, int server) {
    return server == home[job] ? mayStay(job, server) : !pinned[job] && mayEnter(job, server);
  }

  @Override
  public boolean suits(int job, int server) {
    return rules.suits(job, server);
  }

  @Override
  public Seat[] seats(int job) {
    return rules.seats(job);
  }

  @Override
  public Seat[] spreadSeats(int job) {
    return rules.spreadSeats(job);
  }

  @Override
  public Seat[] movingSeats(int job) {
    return rules.movingSeats(job);
  }

  @Override
  public long cell(int counter, int server) {
    return rules.cell(counter, server);
  }
}
