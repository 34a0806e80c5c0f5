package dev.minmove.solver.explain;

import dev.minmove.solver.Unresolved;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.Rules;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Lists what a partial repair leaves broken: first what is wrong, then what stands in the way. */
public final class UnresolvedReasons {
  private static final int NO_JOB = -1;

  /** A full explanation takes microseconds, and comes after the time limit. */
  private static final int MOST_IN_FULL = 1_000;

  private final Instance instance;
  private final int[] target;
  private final Ledger end;
  private final UserTerms words;
  private final MoveBlockers hindrances;

  private UnresolvedReasons(
      Instance instance, OrderedMoves solution, IntFunction<@Nullable String> obstacle) {
    this.instance = instance;
    target = SerialStep.endState(instance, solution.steps());
    end = Ledger.at(instance, target);
    words = new UserTerms(instance);
    hindrances = new MoveBlockers(instance, end, solution.ending(), obstacle);
  }

  /** Returns an entry for each cause on each broken server, then for each job without a place. */
  public static List<Unresolved> list(Instance instance, OrderedMoves solution) {
    return list(instance, solution, job -> null);
  }

  /** As above, given the words for each job that a rule on moving holds. */
  public static List<Unresolved> list(
      Instance instance, OrderedMoves solution, IntFunction<@Nullable String> obstacle) {
    return new UnresolvedReasons(instance, solution, obstacle).list();
  }

  private List<Unresolved> list() {
    List<Unresolved> found = new ArrayList<>();
    for (int server = 0; server < instance.servers(); server++) {
      if (!end.legal(server)) {
        explain(server, found);
      }
    }
    for (int job = 0; job < target.length; job++) {
      if (target[job] == Instance.NOWHERE) {
        found.add(new Unresolved(null, words.jobId(job), "no place: " + hindrances.of(job)));
      }
    }
    return found;
  }

  private Unresolved stateOverload(int server) {
    StringJoiner excesses = new StringJoiner(", ");
    for (int resource = 0; resource < instance.resources(); resource++) {
      if (end.free(server, resource) < 0) {
        excesses.add(words.briefExcess(server, resource, end.load(server, resource)));
      }
    }
    return new Unresolved(words.serverId(server), null, excesses.toString());
  }

  /** A job that has arrived keeps its own rules, so every cause is among those that stayed. */
  private void explain(int server, List<Unresolved> found) {
    List<Integer> jobs = new ArrayList<>();
    List<Integer> refused = new ArrayList<>();
    Map<Integer, List<Integer>> crowded = new TreeMap<>();
    for (int job : instance.residents(server)) {
      if (target[job] == server) {
        jobs.add(job);
        if (!instance.rules().conditions(job).mayStay(instance.problem().servers().get(server))) {
          refused.add(job);
        }
        for (Seat seat : instance.rules().seats(job)) {
          if (end.members(seat, server) > seat.most()) {
            crowded.computeIfAbsent(seat.counter(), unused -> new ArrayList<>()).add(job);
          }
        }
      }
    }
    if (!instance.keeps(server)) {
      String wrong =
          words.state(server) + " but still holds " + UserTerms.count(jobs.size(), "job");
      explainEach(server, jobs, job -> wrong, found);
    }
    // Nothing runs on a server that is DOWN, so nothing else is wrong there.
    if (!instance.isDown(server)) {
      explainEach(server, refused, job -> words.refusal(job, server), found);
      crowded.forEach((counter, members) -> found.add(explainCrowded(server, counter, members)));
      if (end.overloaded(server)) {
        found.add(
            found.size() < MOST_IN_FULL ? explainOverload(server, jobs) : stateOverload(server));
      }
    }
  }

  /** The jobs that no room would help come first. Once the list is long, one stands for all. */
  private void explainEach(
      int server, List<Integer> jobs, IntFunction<String> wrong, List<Unresolved> found) {
    List<Integer> ordered =
        jobs.stream().sorted(Comparator.comparing(job -> !hindrances.cannotLeave(job))).toList();
    for (int job : ordered) {
      found.add(entry(server, job, wrong.apply(job) + ": " + hindrances.of(job)));
      if (found.size() >= MOST_IN_FULL) {
        return;
      }
    }
  }

  private Unresolved explainCrowded(int server, int counter, List<Integer> members) {
    int job =
        members.stream().filter(each -> !instance.pinned(each)).findFirst().orElse(members.get(0));
    List<String> others = members.stream().filter(each -> each != job).map(words::job).toList();
    Quota quota = instance.rules().quota(counter);
    String wrong =
        words.job(job)
            + " shares it with "
            + (others.isEmpty() ? "another job" : Rules.some(others, " and "))
            + " of "
            + quota.group()
            + (quota.most() == 1 ? "" : ", which allows " + quota.most());
    String pins = others.size() > 1 ? "all are pinned" : "both are pinned";
    return entry(server, job, wrong + ": " + (instance.pinned(job) ? pins : hindrances.of(job)));
  }

  private Unresolved explainOverload(int server, List<Integer> jobs) {
    List<String> excesses = new ArrayList<>();
    int blamed = NO_JOB;
    String why = null;
    for (int resource = 0; resource < instance.resources(); resource++) {
      if (end.free(server, resource) < 0) {
        excesses.add(words.excess(server, resource, end.load(server, resource)));
        int pin = largestOfOverloadingPins(server, resource, jobs);
        if (pin != NO_JOB && why == null) {
          blamed = pin;
          why =
              "its pinned jobs alone exceed its "
                  + instance.resourceName(resource)
                  + "; the largest is "
                  + words.job(pin)
                  + " with "
                  + words.load(pin, resource);
        }
      }
    }
    if (why == null) {
      blamed = jobToMove(server, jobs);
      why =
          (suffices(blamed, server) ? "" : "more than one job must leave; ")
              + hindrances.of(blamed);
    }
    return entry(server, blamed, String.join(", ", excesses) + ": " + why);
  }

  private boolean suffices(int job, int server) {
    end.remove(job, server);
    boolean enough = !end.overloaded(server);
    end.add(job, server);
    return enough;
  }

  private int largestOfOverloadingPins(int server, int resource, List<Integer> jobs) {
    long sum = 0;
    int largest = NO_JOB;
    for (int job : jobs) {
      if (instance.pinned(job)) {
        sum = Math.min(Instance.MAX_SUM, sum + instance.load(job, resource));
        if (largest == NO_JOB || instance.load(job, resource) > instance.load(largest, resource)) {
          largest = job;
        }
      }
    }
    return sum > instance.capacity(server, resource) ? largest : NO_JOB;
  }

  /**
   * Returns a job that is too large for the server by itself; or else the smallest whose leaving
   * would be enough; or else the one that would help most.
   */
  private int jobToMove(int server, List<Integer> jobs) {
    int best = NO_JOB;
    double bestRelief = 0;
    for (int job : jobs) {
      double relief = 0;
      for (int resource = 0; resource < instance.resources() && !instance.pinned(job); resource++) {
        if (instance.load(job, resource) > instance.capacity(server, resource)) {
          return job;
        }
        long excess = -end.free(server, resource);
        relief += excess > 0 ? Math.min(1, (double) instance.load(job, resource) / excess) : 0;
      }
      if (relief > bestRelief
          || (relief > 0
              && relief == bestRelief
              && end.share(job, server) < end.share(best, server))) {
        best = job;
        bestRelief = relief;
      }
    }
    return best;
  }

  private Unresolved entry(int server, int job, String reason) {
    return new Unresolved(words.serverId(server), words.jobId(job), reason);
  }
}
