package dev.minmove.solver.groups;

import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.waves.SerialStep;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds safe waves for legs, leaving out those for which it finds none. */
final class LegScheduler {
  /** The steps with their waves, and the legs that were left out. */
  record Schedule(List<SerialStep> steps, List<Leg> stuck) {}

  private static final int TRIES = 8;

  /** Trying again comes after the time limit too, so it is bounded on its own. */
  private static final long MOST_WORK = 5_000_000;

  private final Instance instance;
  private final SolveOptions options;
  private final Mobility mobility;
  private final WorkBudget budget;
  private final SeededRandom random;
  private long work;

  private LegScheduler(
      Instance instance, SolveOptions options, Mobility mobility, WorkBudget budget) {
    this.instance = instance;
    this.options = options;
    this.mobility = mobility;
    this.budget = budget;
    random = budget.random(31);
  }

  static Schedule schedule(
      Instance instance,
      SolveOptions options,
      Mobility mobility,
      List<Leg> legs,
      WorkBudget budget) {
    return new LegScheduler(instance, options, mobility, budget).schedule(legs);
  }

  private Schedule schedule(List<Leg> legs) {
    ForwardWaves.PlayedLegs best = bestOfTries(legs);
    if (best.stuck().isEmpty()) {
      return new Schedule(best.steps(), List.of());
    }
    // Nobody is stopped or parked for the sake of a leg that will not happen.
    Set<Integer> leftOut = new HashSet<>();
    best.stuck().forEach(leg -> leftOut.add(leg.leader()));
    List<Leg> rest = legs.stream().filter(leg -> !leftOut.contains(leg.leader())).toList();
    ForwardWaves.PlayedLegs fewer = bestOfTries(rest);
    if (!fewer.stuck().isEmpty()) {
      fewer =
          ForwardWaves.play(new WaveTraffic(instance, options, mobility), legs, pending -> false);
    }
    return new Schedule(fewer.steps(), best.stuck());
  }

  private ForwardWaves.PlayedLegs bestOfTries(List<Leg> legs) {
    long ownCost =
        legs.stream().mapToLong(leg -> leg.jobs().stream().mapToLong(instance::cost).sum()).sum();
    Set<Integer> neverStopped = new HashSet<>();
    ForwardWaves.PlayedLegs last = play(legs, neverStopped);
    ForwardWaves.PlayedLegs best = last;
    for (int tries = 1;
        tries < TRIES && work < MOST_WORK && (!best.stuck().isEmpty() || cost(best) > ownCost);
        tries++) {
      neverStopped.addAll(last.stranded());
      last = play(tries % 2 == 0 ? shuffled(legs) : legs, neverStopped);
      int stuck = last.stuck().size() - best.stuck().size();
      best = stuck < 0 || (stuck == 0 && cost(last) < cost(best)) ? last : best;
    }
    return best;
  }

  private long cost(ForwardWaves.PlayedLegs outcome) {
    return SerialStep.cost(instance, outcome.steps());
  }

  private ForwardWaves.PlayedLegs play(List<Leg> legs, Set<Integer> neverStopped) {
    WaveTraffic traffic = new WaveTraffic(instance, options, mobility);
    Deadlocks deadlocks = new Deadlocks(instance, traffic, legs, neverStopped, random);
    ForwardWaves.PlayedLegs outcome = ForwardWaves.play(traffic, legs, deadlocks::breakSome);
    long spent = outcome.work() + deadlocks.work() + 30L * instance.jobs();
    work += spent;
    budget.spend(spent);
    return outcome;
  }

  /** The legs of one job stay in their order. */
  private List<Leg> shuffled(List<Leg> legs) {
    Map<Integer, Double> rank = new HashMap<>();
    legs.forEach(leg -> rank.put(leg.leader(), random.fraction()));
    return legs.stream()
        .sorted(Comparator.comparingDouble(leg -> rank.getOrDefault(leg.leader(), 0.0)))
        .toList();
  }
}
