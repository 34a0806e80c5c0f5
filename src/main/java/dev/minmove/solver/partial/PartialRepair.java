package dev.minmove.solver.partial;

import dev.minmove.solver.local.OrderedRelief;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import java.util.stream.IntStream;

/**
 * The best harmless assignment so far, by {@link Damage} and then by cost, and ways to better it.
 */
public final class PartialRepair {
  private static final long EXACT_WORK = 1_500_000;
  private static final int MOST_SERVERS_FOR_EXACT_SEARCH = 32;
  private static final int MOST_JOBS_FOR_EXACT_SEARCH = 16;
  private static final int[] STEPS_TO_MAKE_ROOM = {16, 128};
  private static final long WORK_ON_ROOM = 2_000_000;
  private static final long WORK_ON_ROOM_PER_JOB = 500;
  private static final long WORK_ON_BOUND_PER_JOB = 200;
  private static final long MOST_PATIENCE = 1_000_000;
  private static final long PATIENCE_PER_JOB = 30_000;

  private final Instance instance;
  private final WorkBudget budget;
  private int[] target;
  private Damage damage;
  private long cost;
  private boolean leastDamage;
  private boolean leastCost;

  /** Starts with every job at home. */
  public PartialRepair(Instance instance, WorkBudget budget) {
    this.instance = instance;
    this.budget = budget;
    target = instance.homes();
    damage = Damage.of(instance, target);
  }

  public Instance instance() {
    return instance;
  }

  /** Returns each job's server. The array is shared: do not change it. */
  public int[] target() {
    return target;
  }

  public Damage damage() {
    return damage;
  }

  public long cost() {
    return cost;
  }

  /** Returns whether it is proved that no plan does more good. */
  public boolean leastDamage() {
    return leastDamage;
  }

  /** Returns whether it is proved as well that none does as much for less. */
  public boolean leastCost() {
    return leastCost || (leastDamage && cost == 0);
  }

  /** Keeps a copy of an assignment if it is harmless, and better than the best. */
  public void offer(int[] other) {
    budget.spend(2L * other.length + 8L * instance.servers());
    HarmlessAssignment state = new HarmlessAssignment(instance);
    if (state.goTo(other)) {
      IntStream stranded =
          IntStream.range(0, other.length)
              .filter(job -> other[job] == instance.home(job) && instance.stranded(job));
      Damage left = Damage.of(instance, state.ledger(), stranded);
      int order = left.compareTo(damage);
      if (order < 0 || (order == 0 && instance.cost(other) < cost)) {
        target = other.clone();
        damage = left;
        cost = instance.cost(other);
      }
    }
  }

  /**
   * Searches for as long as seems worth it. Its steps depend on nothing but the instance and the
   * seed, so what it cannot improve now it will not improve in a later plan.
   */
  public void search() {
    relieve(0, 0);
    if (budget.exhausted() || searchExactly()) {
      return;
    }
    Damage unavoidable =
        UnavoidableDamage.of(instance, budget.stage(0, WORK_ON_BOUND_PER_JOB * instance.jobs()));
    for (int steps : STEPS_TO_MAKE_ROOM) {
      if (damage.compareTo(unavoidable) > 0 && !budget.exhausted()) {
        relieve(steps, WORK_ON_ROOM + WORK_ON_ROOM_PER_JOB * instance.jobs());
      }
    }
    leastDamage = damage.compareTo(unavoidable) <= 0;
    refine();
  }

  /** Makes one pass from the start; see {@link OrderedRelief#of}. */
  public void relieve(int steps, long work) {
    offer(OrderedRelief.of(instance, steps, work, budget).servers());
  }

  /** Looks for something better close by. */
  public void refine() {
    long patience = Math.min(MOST_PATIENCE, PATIENCE_PER_JOB * instance.jobs());
    refine(leastDamage ? Math.min(patience, PATIENCE_PER_JOB * cost) / 8 : patience);
  }

  /** Looks close by until this much work has gained nothing, and at most four times as long. */
  public void refine(long patience) {
    if (!leastCost() && !budget.exhausted()) {
      HarmlessAssignment state = state();
      new Neighbourhoods(state, budget.stage(0, 4 * patience + 4L * instance.jobs())).run(patience);
      offer(state.servers());
    }
  }

  /** Returns whether the fleet was small enough to be searched to the end. */
  private boolean searchExactly() {
    int[] free = IntStream.range(0, instance.jobs()).filter(job -> !instance.pinned(job)).toArray();
    int[] open = IntStream.range(0, instance.servers()).filter(instance::accepts).toArray();
    if (free.length <= MOST_JOBS_FOR_EXACT_SEARCH && open.length <= MOST_SERVERS_FOR_EXACT_SEARCH) {
      WorkBudget stage = budget.stage(0, EXACT_WORK);
      HarmlessAssignment state = state();
      new ExactRelief(state, free, open, stage).improve();
      leastDamage = !stage.exhausted();
      leastCost = leastDamage;
      offer(state.servers());
    }
    return leastCost;
  }

  private HarmlessAssignment state() {
    HarmlessAssignment state = new HarmlessAssignment(instance);
    state.goTo(target);
    return state;
  }
}
