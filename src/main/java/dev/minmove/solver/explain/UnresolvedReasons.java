package dev.minmove.solver.explain;

import dev.minmove.solver.Unresolved;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.waves.OrderedMoves;
import dev.minmove.solver.waves.SerialStep;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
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

  /** Returns one entry for each broken server, then one for each job without a place. */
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
        boolean brief = found.size() >= MOST_IN_FULL && end.conflicts(server) == 0;
        found.add(brief ? stateOverload(server) : explain(server));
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
        excesses.add(words.briefExcess(server, resource, end.free(server, resource)));
      }
    }
    return new Unresolved(words.serverId(server), null, excesses.toString());
  }

  /** A server that is left broken has gained no job, so its jobs are those that stayed. */
  private Unresolved explain(int server) {
    List<Integer> jobs = new ArrayList<>();
    List<Integer> misplaced = new ArrayList<>();
    List<Integer> crowded = new ArrayList<>();
    for (int job : instance.residents(server)) {
      if (target[job] == server) {
        jobs.add(job);
        if (end.misplaced(job, server)) {
          misplaced.add(job);
        } else if (end.crowdedSeat(job, server) != null) {
          crowded.add(job);
        }
      }
    }
    if (!misplaced.isEmpty()) {
      return explainMisplaced(server, misplaced);
    }
    return crowded.isEmpty() ? explainOverload(server, jobs) : explainCrowded(server, crowded);
  }

  private Unresolved explainMisplaced(int server, List<Integer> jobs) {
    int job = jobs.stream().filter(hindrances::cannotLeave).findFirst().orElse(jobs.get(0));
    String wrong =
        instance.keeps(server)
            ? words.refusal(job, server)
            : words.state(server) + " but still holds " + UserTerms.count(jobs.size(), "job");
    return entry(server, job, wrong + ": " + hindrances.of(job));
  }

  private Unresolved explainCrowded(int server, List<Integer> jobs) {
    int job = jobs.stream().filter(each -> !instance.pinned(each)).findFirst().orElse(jobs.get(0));
    Seat seat = Objects.requireNonNull(end.crowdedSeat(job, server));
    int other =
        jobs.stream()
            .filter(each -> each != job && instance.rules().weight(each, seat.counter()) > 0)
            .findFirst()
            .orElse(NO_JOB);
    String wrong =
        words.job(job)
            + " shares it with "
            + (other == NO_JOB ? "another job" : words.job(other))
            + " of "
            + words.group(seat);
    return entry(
        server,
        job,
        wrong + ": " + (instance.pinned(job) ? "both are pinned" : hindrances.of(job)));
  }

  private Unresolved explainOverload(int server, List<Integer> jobs) {
    List<String> excesses = new ArrayList<>();
    int blamed = NO_JOB;
    String why = null;
    for (int resource = 0; resource < instance.resources(); resource++) {
      if (end.free(server, resource) < 0) {
        excesses.add(words.excess(server, resource, end.free(server, resource)));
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
    boolean legal = end.legal(server);
    end.add(job, server);
    return legal;
  }

  private int largestOfOverloadingPins(int server, int resource, List<Integer> jobs) {
    long sum = 0;
    int largest = NO_JOB;
    for (int job : jobs) {
      if (instance.pinned(job)) {
        sum += instance.load(job, resource);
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
