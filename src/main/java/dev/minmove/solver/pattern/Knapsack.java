package dev.minmove.solver.pattern;

import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.model.Sorting;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pattern by which one server earns most: a depth-first search over the residents to give
 * up and then the jobs to take in, exact in every rule, and pruned by the two tables.
 */
final class Knapsack {
  /** A search cut short here answers with the tables' ceiling, which is weaker but still valid. */
  private static final int MAX_STEPS = 30_000;

  private static final int MAX_DEPTH = 500;

  private final Subproblem problem;
  private final Prices prices;
  private final BranchLimits limits;
  private final WorkBudget budget;
  private final IntakeTable intake;
  private final EvictionTable evictions;
  private final long[] room;
  private final int[] change;

  /** By counter, the members on the server. Arrays for one server, as this is the hottest loop. */
  private final int[] seated;

  private final IntList residents = new IntList();
  private final IntList path = new IntList();
  private long[] losses = {};
  private int server;
  private int clashes;
  private int stepsLeft;
  private long toBeat;
  private long ceiling;
  private double exactShare = 1;
  private @Nullable Pattern best;

  Knapsack(Subproblem problem, Prices prices, BranchLimits limits, WorkBudget budget) {
    this.problem = problem;
    this.prices = prices;
    this.limits = limits;
    this.budget = budget;
    intake = new IntakeTable(problem, budget);
    evictions = new EvictionTable(problem, intake, budget);
    room = new long[problem.resources()];
    change = new int[problem.kinds().count()];
    seated = new int[problem.instance().rules().counters()];
  }

  double size(int kind) {
    return intake.size(kind);
  }

  /** To be called whenever the prices or the limits have changed. */
  void prepare() {
    intake.fill(prices, limits);
  }

  /** Returns the share of its recent steps that went into searches that were not cut short. */
  double exactShare() {
    return exactShare;
  }

  /** Returns a gain that no pattern of the server last solved can exceed. */
  long ceiling() {
    return ceiling;
  }

  /**
   * Returns the best pattern found, or null if the limits leave the server none.
   *
   * @param known a pattern that the limits allow; it is returned unless it is beaten
   */
  @Nullable Pattern solve(int solved, @Nullable Pattern known) {
    server = solved;
    limits.focus(server);
    best = null;
    Arrays.setAll(room, r -> problem.host(server).room(r));
    seatPins(1);
    IntSet special = limits.special();
    boolean possible = true;
    for (int i = 0; i < special.size(); i++) {
      int kind = special.get(i);
      change[kind] = -limits.own(kind);
      path.add(kind);
      possible &= limits.least(kind) <= limits.most(kind);
      for (int count = 0; count < limits.least(kind) && possible; count++) {
        possible = fits(kind);
        add(kind, 1);
      }
    }
    if (possible) {
      best = known == null ? current() : known;
      toBeat = prices.gain(best);
      keepResidents();
      search(prices.gain(current()));
    }
    while (!path.isEmpty()) {
      int kind = path.removeLast();
      add(kind, -limits.own(kind) - change[kind]);
      change[kind] = 0;
    }
    seatPins(-1);
    budget.spend(30 + 12L * special.size());
    return best;
  }

  private void keepResidents() {
    residents.clear();
    for (int kind : Sorting.by(limits.special().toArray(), kind -> -intake.size(kind))) {
      for (int i = Math.min(limits.own(kind), limits.most(kind)); i > limits.least(kind); i--) {
        residents.add(kind);
        add(kind, 1);
      }
    }
    if (losses.length < residents.size()) {
      losses = new long[2 * residents.size()];
    }
    for (int i = 0; i < residents.size(); i++) {
      losses[i] =
          prices.ticks(problem.kinds().cost(residents.get(i))) + prices.of(residents.get(i));
    }
  }

  /** Aims close to the tables' figure first: when they are exact, that leads straight there. */
  private void search(long gain) {
    evictions.fill(server, room, residents, losses);
    ceiling = Math.max(toBeat, gain + evictions.most(0, room));
    long known = toBeat;
    stepsLeft = MAX_STEPS;
    for (int share = 16; ceiling > known && stepsLeft > 0; share /= 4) {
      long aim = share <= 1 ? known : ceiling - 1 - (ceiling - known - 1) / share;
      toBeat = aim;
      giveUp(0, gain);
      known = toBeat > aim ? toBeat : known;
      ceiling = stepsLeft > 0 ? toBeat : ceiling;
    }

    budget.spend((long) (MAX_STEPS - stepsLeft) * (3 + room.length) / 4);
    exactShare +=
        ((stepsLeft > 0 ? 1 : 0) - exactShare) * (MAX_STEPS - stepsLeft) / (16.0 * MAX_STEPS);
  }

  private void giveUp(int from, long gain) {
    if (clashes == 0 && hasRoom()) {
      takeIn(0, gain);
    }
    for (int i = from; i < residents.size() && mayGoOn(); i++) {
      if (gain + evictions.most(i, room) <= toBeat) {
        return;
      }
      int kind = residents.get(i);
      // Jobs of one kind are interchangeable, so only the first of them need be tried.
      if (i == from || kind != residents.get(i - 1)) {
        enter(kind, -1);
        giveUp(i + 1, gain - losses[i]);
        leave(kind, -1);
      }
    }
  }

  private void takeIn(int from, long gain) {
    if (gain > toBeat) {
      toBeat = gain;
      best = current();
    }
    int[] worthTaking = intake.kinds();
    for (int i = from; i < worthTaking.length && mayGoOn(); i++) {
      long most = Long.MAX_VALUE;
      for (int r = 0; r < room.length; r++) {
        most = Math.min(most, intake.most(r, i, room[r]));
      }
      if (gain + most <= toBeat) {
        return;
      }
      int kind = worthTaking[i];
      if (fits(kind) && change[kind] >= 0 && limits.own(kind) + change[kind] < limits.most(kind)) {
        enter(kind, 1);
        takeIn(i, gain + prices.of(kind));
        leave(kind, 1);
      }
    }
  }

  private boolean mayGoOn() {
    stepsLeft = path.size() - limits.special().size() > MAX_DEPTH ? 0 : stepsLeft - 1;
    return stepsLeft > 0;
  }

  private boolean hasRoom() {
    for (long left : room) {
      if (left < 0) {
        return false;
      }
    }
    return true;
  }

  private boolean fits(int kind) {
    for (int r = 0; r < room.length; r++) {
      if (problem.kinds().load(kind, r) > room[r]) {
        return false;
      }
    }
    if (seated.length > 0) {
      for (Seat seat : problem.instance().rules().seats(problem.kinds().sample(kind))) {
        if (seated[seat.counter()] + seat.weight() > seat.most()) {
          return false;
        }
      }
    }
    return true;
  }

  private void enter(int kind, int count) {
    path.add(kind);
    add(kind, count);
    stepsLeft -= 2;
  }

  private void leave(int kind, int count) {
    path.removeLast();
    add(kind, -count);
  }

  private void add(int kind, int count) {
    change[kind] += count;
    for (int r = 0; r < room.length; r++) {
      room[r] -= count * problem.kinds().load(kind, r);
    }
    if (seated.length > 0) {
      seat(problem.kinds().sample(kind), count);
    }
  }

  private void seatPins(int sign) {
    if (seated.length > 0) {
      for (int job : problem.instance().residents(problem.host(server).server())) {
        if (problem.instance().pinned(job)) {
          seat(job, sign);
        }
      }
    }
  }

  private void seat(int job, int count) {
    for (Seat seat : problem.instance().rules().seats(job)) {
      clashes += seat.surplusChange(seated[seat.counter()], count * seat.weight());
      seated[seat.counter()] += count * seat.weight();
    }
  }

  private Pattern current() {
    int[] kinds = new int[path.size()];
    int[] changes = new int[kinds.length];
    int size = 0;
    for (int i = 0; i < kinds.length; i++) {
      int kind = path.get(i);
      if (change[kind] != 0) {
        kinds[size] = kind;
        changes[size++] = change[kind];
        change[kind] = 0; // A kind may be on the path twice.
      }
    }
    for (int i = 0; i < size; i++) {
      change[kinds[i]] = changes[i];
    }
    budget.spend(10L + kinds.length);
    return new Pattern(problem, server, Arrays.copyOf(kinds, size), Arrays.copyOf(changes, size));
  }
}
