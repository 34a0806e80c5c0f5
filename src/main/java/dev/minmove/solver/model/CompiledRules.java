package dev.minmove.solver.model;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.rules.Conditions;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.Rules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The jobs' rules as numbers: a class for equal conditions, and a counter for each quota. */
public final class CompiledRules {
  private static final Seat[] NO_SEATS = {};
  private static final byte[] NOT_KEPT = {};
  private static final byte UNKNOWN = 0;
  private static final byte REFUSED = 1;
  private static final byte ALLOWED = 2;

  /** Beyond this many bytes of answers, further classes ask their conditions each time. */
  private static final int MOST_ANSWERS = 32 << 20;

  private final List<Server> servers;
  private final List<Conditions> classes = new ArrayList<>(List.of(Conditions.NONE));
  private final List<Quota> quotas = new ArrayList<>();
  private final int[] classOf;
  private final Seat[][] seats;
  private final byte[][] answers;
  private long answersKept;

  CompiledRules(Problem problem) {
    servers = problem.servers();
    classOf = new int[problem.jobs().size()];
    seats = new Seat[classOf.length][];
    Map<Conditions, Integer> classNumbers = new HashMap<>();
    Map<Quota, Integer> counters = new HashMap<>();
    for (int job = 0; job < classOf.length; job++) {
      Job given = problem.jobs().get(job);
      Conditions conditions = Rules.conditions(given);
      if (!conditions.equals(Conditions.NONE)) {
        classOf[job] = number(conditions, classNumbers, classes);
      }
      List<Quota> own = Rules.quotas(given);
      seats[job] =
          own.isEmpty()
              ? NO_SEATS
              : own.stream()
                  .map(quota -> new Seat(number(quota, counters, quotas), 1, quota.most()))
                  .toArray(Seat[]::new);
    }
    answers = new byte[classes.size()][];
    Arrays.fill(answers, NOT_KEPT);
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

  /** Returns whether a server meets a job's conditions. */
  public boolean suits(int job, int server) {
    if (classes.size() == 1 || classOf[job] == 0) {
      return true;
    }
    byte[] row = answers[classOf[job]];
    return (row.length > 0 && row[server] != UNKNOWN ? row[server] : ask(job, server)) == ALLOWED;
  }

  private byte ask(int job, int server) {
    byte answer = conditions(job).mayStay(servers.get(server)) ? ALLOWED : REFUSED;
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

  /** Returns how many members a job counts as in a counter. */
  public int weight(int job, int counter) {
    for (Seat seat : seats[job]) {
      if (seat.counter() == counter) {
        return seat.weight();
      }
    }
    return 0;
  }

  /** Returns whether no rule tells two jobs apart. */
  boolean alike(int job, int other) {
    return classOf[job] == classOf[other] && Arrays.equals(seats[job], seats[other]);
  }

  int hash(int job) {
    return 8191 * classOf[job] + Arrays.hashCode(seats[job]);
  }
}
