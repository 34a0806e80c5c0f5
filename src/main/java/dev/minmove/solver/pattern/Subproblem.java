package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Budget;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Some servers, and the jobs that must end on them, with interchangeable jobs merged into kinds.
 * Servers and kinds are numbered from 0 here. Pinned jobs only take away room and block groups.
 */
public final class Subproblem {
  /** More could overflow a sum of prices. */
  public static final int MAX_JOBS = 1 << 17;

  private final Instance instance;
  private final int resources;
  private final int[] servers;
  private final long[] room;
  private final int[][] residents;
  private final int[][] blockedGroups;
  private final int[][] members;
  private final int[] homeless;
  private final long[] load;
  private long unavoidableCost;
  private long totalCost;
  private long costStep;
  private long highestCost = 1;

  /**
   * Takes the instance's numbers. Each server must keep jobs, be legal with its pinned jobs alone,
   * and have these among the jobs.
   */
  public Subproblem(Instance instance, int[] servers, int[] jobs, Budget budget) {
    this.instance = instance;
    this.servers = servers.clone();
    Arrays.sort(this.servers);
    resources = instance.resources();
    room = new long[servers.length * resources];
    Arrays.setAll(room, i -> instance.capacity(this.servers[i / resources], i % resources));
    blockedGroups = setAsidePinned(jobs);
    members = mergeIntoKinds(jobs);
    load = new long[members.length * resources];
    Arrays.setAll(load, i -> instance.load(members[i / resources][0], i % resources));
    homeless = new int[members.length];
    residents = findResidents();
    budget.spend(20L * (jobs.length + servers.length) * (1 + resources));
  }

  private int[][] setAsidePinned(int[] jobs) {
    IntList[] groups = lists(servers.length);
    for (int job : jobs) {
      if (instance.pinned(job)) {
        int server = Arrays.binarySearch(servers, instance.home(job));
        for (int r = 0; r < resources; r++) {
          room[server * resources + r] -= instance.load(job, r);
        }
        if (instance.group(job) != Instance.NO_GROUP) {
          groups[server].add(instance.group(job));
        }
      }
    }
    return toArrays(groups);
  }

  private int[][] mergeIntoKinds(int[] jobs) {
    Map<JobKind, IntList> kinds = new LinkedHashMap<>();
    for (int job : jobs) {
      if (!instance.pinned(job)) {
        kinds.computeIfAbsent(new JobKind(instance, job), unused -> new IntList()).add(job);
      }
    }
    return toArrays(kinds.values().toArray(new IntList[0]));
  }

  private int[][] findResidents() {
    IntList[] kinds = lists(servers.length);
    for (int kind = 0; kind < members.length; kind++) {
      costStep = greatestCommonDivisor(cost(kind), costStep);
      highestCost = Math.max(highestCost, cost(kind));
      totalCost += cost(kind) * count(kind);
      for (int job : members[kind]) {
        int server = homeToStayOn(job, kind);
        if (server >= 0) {
          kinds[server].add(kind);
        } else {
          homeless[kind]++;
          unavoidableCost += cost(kind);
        }
      }
    }
    return toArrays(kinds);
  }

  private static long greatestCommonDivisor(long a, long b) {
    return b == 0 ? a : greatestCommonDivisor(b, a % b);
  }

  private static IntList[] lists(int count) {
    IntList[] lists = new IntList[count];
    Arrays.setAll(lists, unused -> new IntList());
    return lists;
  }

  private static int[][] toArrays(IntList[] lists) {
    int[][] arrays = new int[lists.length][];
    Arrays.setAll(arrays, i -> lists[i].toArray());
    return arrays;
  }

  public int servers() {
    return servers.length;
  }

  public int kinds() {
    return members.length;
  }

  int resources() {
    return resources;
  }

  int groups() {
    return instance.groups();
  }

  int count(int kind) {
    return members[kind].length;
  }

  /** Returns how many jobs of a kind have no home here that they may stay on. */
  int homeless(int kind) {
    return homeless[kind];
  }

  long load(int kind, int resource) {
    return load[kind * resources + resource];
  }

  long cost(int kind) {
    return instance.cost(members[kind][0]);
  }

  int group(int kind) {
    return instance.group(members[kind][0]);
  }

  /** Returns a server's capacity less its pinned jobs. */
  long room(int server, int resource) {
    return room[server * resources + resource];
  }

  /** Returns the kind of each job that may stay on a server, in order. The array is shared. */
  int[] residents(int server) {
    return residents[server];
  }

  boolean accepts(int server) {
    return instance.accepts(servers[server]);
  }

  /** Returns whether labels and pinned jobs let a kind be on a server. */
  boolean suits(int kind, int server) {
    for (int group : blockedGroups[server]) {
      if (group == group(kind)) {
        return false;
      }
    }
    return instance.labelsMatch(members[kind][0], servers[server]);
  }

  /** Returns whether a pattern, of kinds that suit its server, fits and has no group twice. */
  boolean isLegal(Pattern pattern) {
    SortedMap<Integer, Integer> content = new TreeMap<>();
    for (int kind : residents[pattern.server()]) {
      content.merge(kind, 1, Integer::sum);
    }
    for (int i = 0; i < pattern.size(); i++) {
      content.merge(pattern.kind(i), pattern.change(i), Integer::sum);
    }
    int first = pattern.server() * resources;
    long[] left = Arrays.copyOfRange(room, first, first + resources);
    Set<Integer> groups = new HashSet<>();
    for (Map.Entry<Integer, Integer> jobs : content.entrySet()) {
      int kind = jobs.getKey();
      for (int count = jobs.getValue(); count > 0; count--) {
        Arrays.setAll(left, r -> left[r] - load(kind, r));
        if (Arrays.stream(left).anyMatch(amount -> amount < 0)
            || (group(kind) != Instance.NO_GROUP && !groups.add(group(kind)))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the cost of moving the homeless jobs. */
  long unavoidableCost() {
    return unavoidableCost;
  }

  /** Returns the cost of moving every job; no assignment costs more. */
  long totalCost() {
    return totalCost;
  }

  long highestCost() {
    return highestCost;
  }

  /** Returns a number that divides the cost of every assignment. */
  long costStep() {
    return Math.max(1, costStep);
  }

  /**
   * Carries out one pattern for every server: jobs stay at home wherever their pattern lets them,
   * and the others fill the places on offer. Returns false if there are too few places.
   */
  boolean assign(List<Pattern> patterns, int[] target) {
    int[] lacking = homeless.clone();
    for (Pattern pattern : patterns) {
      for (int i = 0; i < pattern.size(); i++) {
        lacking[pattern.kind(i)] -= pattern.change(i);
      }
    }
    if (Arrays.stream(lacking).anyMatch(count -> count > 0)) {
      return false;
    }
    IntList[] leaving = lists(kinds());
    IntList[] places = lists(kinds());
    for (Pattern pattern : patterns) {
      for (int i = 0; i < pattern.size(); i++) {
        for (int n = Math.abs(pattern.change(i)); n > 0; n--) {
          (pattern.change(i) > 0 ? places : leaving)[pattern.kind(i)].add(pattern.server());
        }
      }
    }
    int[] toLeave = new int[servers.length];
    for (int kind = 0; kind < kinds(); kind++) {
      for (int server : leaving[kind].toArray()) {
        toLeave[server]++;
      }
      for (int job : members[kind]) {
        int home = homeToStayOn(job, kind);
        if (home >= 0 && toLeave[home] == 0) {
          target[job] = servers[home];
        } else {
          target[job] = servers[places[kind].removeLast()];
          if (home >= 0) {
            toLeave[home]--;
          }
        }
      }
    }
    return true;
  }

  private int homeToStayOn(int job, int kind) {
    int server = Arrays.binarySearch(servers, instance.home(job));
    return server >= 0 && suits(kind, server) ? server : -1;
  }
}
