package dev.minmove.solver.model;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.rules.Conditions;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.Rules;
import dev.minmove.solver.rules.Together;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The jobs' rules as numbers: a class for equal conditions, and a counter for each quota. */
public final class CompiledRules {
  private static final byte[] NOT_KEPT = {};
  private static final byte UNKNOWN = 0;
  private static final byte REFUSED = 1;
  private static final byte MAY_STAY = 2;
  private static final byte MAY_ENTER = 3;

  /** Beyond this many bytes of answers, further classes ask their conditions each time. */
  private static final int MOST_ANSWERS = 32 << 20;

  private final List<Server> servers;
  private final List<Conditions> classes = new ArrayList<>(List.of(Conditions.NONE));
  private final Map<Conditions, Integer> classNumbers = new HashMap<>();
  private final List<Quota> quotas = new ArrayList<>();
  private final Map<Quota, Integer> counters = new HashMap<>();
  private final int[] classOf;
  private final Seat[][] seats;
  private final Seat[][] spreadSeats;
  private final Map<Integer, Seat[]> movingSeats = new HashMap<>();
  private final int[][] domains;
  private final boolean anyGoesAnywhere;
  private final byte[][] answers;
  private long answersKept;
  private boolean spreads;

  /** Takes, by id, the members of each job that stands for several. */
  CompiledRules(Problem problem, Map<String, List<Job>> bundles) {
    servers = problem.servers();
    classOf = new int[problem.jobs().size()];
    seats = new Seat[classOf.length][];
    spreadSeats = new Seat[classOf.length][];
    Arrays.fill(seats, Seat.NONE);
    Arrays.fill(spreadSeats, Seat.NONE);
    Rules rules = Rules.of(problem);
    for (int job = 0; job < classOf.length; job++) {
      Job given = problem.jobs().get(job);
      List<Job> members = bundles.isEmpty() ? null : bundles.get(given.id());
      if (members == null) {
        compile(job, rules.conditions(given), rules.quotas(given));
      } else {
        compile(
            job,
            Together.conditions(rules, members),
            members.stream().flatMap(member -> rules.quotas(member).stream()).toList());
      }
    }
    compileMovingLimits(problem);
    Map<String, int[]> byLabel = new HashMap<>();
    domains =
        quotas.stream()
            .map(quota -> byLabel.computeIfAbsent(quota.label(), unused -> numberDomains(quota)))
            .toArray(int[][]::new);
    anyGoesAnywhere = classes.size() == 1 && servers.stream().allMatch(Conditions.NONE::mayEnter);
    answers = new byte[classes.size()][];
    Arrays.fill(answers, NOT_KEPT);
  }

  private void compile(int job, Conditions conditions, List<Quota> own) {
    if (!conditions.isNone()) {
      classOf[job] = number(conditions, classNumbers, classes);
    }
    if (!own.isEmpty()) {
      seats[job] = seats(own, true);
      spreadSeats[job] = seats(own, false);
      spreads |= spreadSeats[job].length > 0;
    }
  }

  private Seat[] seats(List<Quota> own, boolean perServer) {
    Map<Integer, Integer> weights = new TreeMap<>();
    for (Quota quota : own) {
      if (quota.isPerServer() == perServer) {
        weights.merge(number(quota, counters, quotas), 1, Integer::sum);
      }
    }
    List<Seat> list = new ArrayList<>();
    weights.forEach(
        (counter, weight) -> list.add(new Seat(counter, weight, quota(counter).most())));
    return list.toArray(Seat.NONE);
  }

  /** A limit on moving has a number of its own, apart from the quotas. */
  private void compileMovingLimits(Problem problem) {
    Map<String, Seat> limits = new HashMap<>();
    for (Group group : problem.groups()) {
      Seat seat = Seat.whileMoving(group, limits.size());
      if (seat != null) {
        limits.put(group.id(), seat);
      }
    }
    for (int job = 0; job < classOf.length && !limits.isEmpty(); job++) {
      Stream<String> groups = problem.jobs().get(job).groups().stream();
      movingSeats.put(
          job, groups.filter(limits::containsKey).map(limits::get).toArray(Seat[]::new));
    }
  }

  /** A domain has the number of its first server. */
  private int[] numberDomains(Quota quota) {
    Map<String, Integer> first = new HashMap<>();
    int[] numbers = new int[servers.size()];
    Arrays.setAll(
        numbers,
        server ->
            quota.isPerServer()
                ? server
                : first.computeIfAbsent(quota.domain(servers.get(server)), unused -> server));
    return numbers;
  }

  private static <T> int number(T value, Map<T, Integer> numbers, List<T> values) {
    return numbers.computeIfAbsent(
        value,
        unused -> {
          values.add(value);
          return values.size() - 1;
        });
  }

  /** Returns whether no job has a rule. */
  public boolean isEmpty() {
    return classes.size() == 1 && quotas.isEmpty();
  }

  /** Returns a number that jobs with the same conditions share; 0 for none. */
  public int classOf(int job) {
    return classOf[job];
  }

  public Conditions conditions(int job) {
    return classes.get(classOf[job]);
  }

  /** Returns whether a server meets a job's conditions to stay. */
  boolean suits(int job, int server) {
    return anyGoesAnywhere || answer(job, server) >= MAY_STAY;
  }

  /** Returns whether it meets those to enter as well. */
  boolean admits(int job, int server) {
    return anyGoesAnywhere || answer(job, server) == MAY_ENTER;
  }

  private byte answer(int job, int server) {
    byte[] row = answers[classOf[job]];
    return row.length > 0 && row[server] != UNKNOWN ? row[server] : ask(job, server);
  }

  private byte ask(int job, int server) {
    Server given = servers.get(server);
    byte answer =
        conditions(job).mayEnter(given)
            ? MAY_ENTER
            : conditions(job).mayStay(given) ? MAY_STAY : REFUSED;
    if (answers[classOf[job]].length == 0 && answersKept < MOST_ANSWERS) {
      answers[classOf[job]] = new byte[servers.size()];
      answersKept += servers.size();
    }
    if (answers[classOf[job]].length > 0) {
      answers[classOf[job]][server] = answer;
    }
    return answer;
  }

  public int counters() {
    return quotas.size();
  }

  public Quota quota(int counter) {
    return quotas.get(counter);
  }

  /** Returns a job's seats in the quotas that hold for each server. The array is shared. */
  public Seat[] seats(int job) {
    return seats[job];
  }

  /** Returns whether any quota holds for a domain of several servers, such as a rack. */
  public boolean spreads() {
    return spreads;
  }

  /** Returns a job's seats in such quotas. The array is shared. */
  public Seat[] spreadSeats(int job) {
    return spreadSeats[job];
  }

  Seat[] movingSeats(int job) {
    return movingSeats.getOrDefault(job, Seat.NONE);
  }

  /** Returns a number for a counter in the domain of a server; -1 for no server. */
  public long cell(int counter, int server) {
    return server == Instance.NOWHERE ? -1 : CountTable.key(counter, domains[counter][server]);
  }

  /** Returns how many members a job counts as in a counter. */
  public int weight(int job, int counter) {
    return Seat.weight(quota(counter).isPerServer() ? seats[job] : spreadSeats[job], counter);
  }

  /** Returns whether no rule tells two jobs apart. */
  boolean alike(int job, int other) {
    return classOf[job] == classOf[other]
        && Arrays.equals(seats[job], seats[other])
        && Arrays.equals(spreadSeats[job], spreadSeats[other]);
  }

  int hash(int job) {
    return 8191 * (8191 * classOf[job] + Arrays.hashCode(seats[job]))
        + Arrays.hashCode(spreadSeats[job]);
  }
}
