package dev.minmove.solver.model;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each server holds, and which rules that breaks. Every search, and the ordering of moves,
 * asks this whether a job fits. A job may be on two servers, as during a live move, or on none.
 */
public final class Ledger {
  public static final int NO_JOB = -1;

  private final Instance instance;
  private final CompiledRules rules;
  private final int resources;
  private final long[] free;

  /** What is missing beyond the lowest that {@link #free} can show. Nearly always empty. */
  private final Map<Integer, BigInteger> debts = new HashMap<>();

  // Rules are counted only for the servers that are asked about, so an easy repair stays cheap.
  private final boolean[] counted;
  private final int[] misplaced;
  private final int[] surplus;
  private final CountTable members = new CountTable();
  private final SpreadCounts spread;

  /** Starts with every job at home. */
  public Ledger(Instance instance) {
    this(instance, true);
  }

  private Ledger(Instance instance, boolean atHome) {
    this.instance = instance;
    rules = instance.rules();
    resources = instance.resources();
    spread = atHome ? SpreadCounts.at(instance, instance::home) : new SpreadCounts(rules);
    free = new long[instance.servers() * resources];
    counted = new boolean[instance.servers()];
    misplaced = new int[counted.length];
    surplus = new int[counted.length];
    for (int server = 0; server < counted.length; server++) {
      counted[server] = !atHome || (rules.isEmpty() && instance.keeps(server));
      for (int r = 0; r < resources; r++) {
        free[server * resources + r] =
            instance.capacity(server, r)
                - (atHome && !instance.isVast() ? instance.homeLoad(server, r) : 0);
      }
    }
    for (int job = 0; atHome && instance.isVast() && job < instance.jobs(); job++) {
      if (instance.home(job) != Instance.NOWHERE) {
        takeRoom(job, instance.home(job), 1);
      }
    }
  }

  /** Returns a ledger with no job on any server. */
  public static Ledger empty(Instance instance) {
    return new Ledger(instance, false);
  }

  /** Returns a ledger with every job on its target. */
  public static Ledger at(Instance instance, int[] target) {
    Ledger ledger = new Ledger(instance);
    for (int job = 0; job < target.length; job++) {
      if (target[job] != instance.home(job)) {
        ledger.move(job, instance.home(job), target[job]);
      }
    }
    return ledger;
  }

  /** Puts a job on a server; nothing happens on {@link Instance#NOWHERE}. */
  public void add(int job, int server) {
    change(job, server, 1);
  }

  /** Takes a job off a server; nothing happens on {@link Instance#NOWHERE}. */
  public void remove(int job, int server) {
    change(job, server, -1);
  }

  public void move(int job, int from, int to) {
    remove(job, from);
    add(job, to);
  }

  /** Returns the counts by rack and the like. All else here is about one server alone. */
  public SpreadCounts spread() {
    return spread;
  }

  /** Returns the load on a server, however large. */
  public BigInteger load(int server, int resource) {
    return BigInteger.valueOf(instance.capacity(server, resource) - free(server, resource))
        .subtract(debts.getOrDefault(server * resources + resource, BigInteger.ZERO));
  }

  /**
   * Returns an overload as a share of the capacity, or 0. With no capacity, any load is the worst.
   */
  public double overloadShare(int server, int resource) {
    if (free(server, resource) >= 0) {
      return 0;
    }
    double steps =
        debts.isEmpty()
            ? (double) -free(server, resource)
            : load(server, resource).doubleValue() - instance.capacity(server, resource);
    long lost = instance.capacityLost(server, resource);
    long capacity = instance.capacity(server, resource) * instance.unit(resource) + lost;
    return (steps * instance.unit(resource) - lost) / Math.max(1e-30, (double) capacity);
  }

  /** Returns the room left on a server; negative if it is overloaded, down to -2^62. */
  public long free(int server, int resource) {
    return free[server * resources + resource];
  }

  public boolean overloaded(int server) {
    for (int r = 0; r < resources; r++) {
      if (free(server, r) < 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a server breaks no rule. */
  public boolean legal(int server) {
    return !overloaded(server) && conflicts(server) == 0;
  }

  /**
   * Returns whether a job can join a server: that stays within capacity, and the job's own rules
   * hold there. A conflict among the other jobs does not bar it.
   */
  public boolean fits(int job, int server) {
    return hasPlace(job, server) && !misplaced(job, server);
  }

  /**
   * Returns whether a server has room for one more job, in its capacity and in the job's quotas.
   */
  public boolean hasPlace(int job, int server) {
    for (int r = 0; r < resources; r++) {
      if (free(server, r) < instance.load(job, r)) {
        return false;
      }
    }
    return rules.counters() == 0 || fullSeat(job, server) == null;
  }

  /** Returns whether a server is legal, and would be with one of its jobs replaced by another. */
  public boolean fitsInPlaceOf(int job, int replaced, int server) {
    for (int r = 0; r < resources; r++) {
      if (free(server, r) + instance.load(replaced, r) < instance.load(job, r)) {
        return false;
      }
    }
    return legal(server) && !misplaced(job, server) && surplus(server, job, replaced) == 0;
  }

  /** Returns a job's size: its shares of a server's capacities, added up. */
  public double share(int job, int server) {
    double sum = 0;
    for (int r = 0; r < resources; r++) {
      sum += instance.load(job, r) / Math.max(1.0, (double) instance.capacity(server, r));
    }
    return sum;
  }

  /** Returns a seat of a job for which a server has no place left, if any. */
  public @Nullable Seat fullSeat(int job, int server) {
    return seatOverLimit(job, server, 1);
  }

  /** Returns a seat of a job that is on a server, in a quota that is exceeded there, if any. */
  public @Nullable Seat crowdedSeat(int job, int server) {
    return seatOverLimit(job, server, 0);
  }

  /**
   * Returns whether a job that is on a server is in a quota that is exceeded, there or in its rack.
   */
  public boolean crowded(int job, int server) {
    for (Seat seat : rules.spreadSeats(job)) {
      if (spread.members(seat, server) > seat.most()) {
        return true;
      }
    }
    return crowdedSeat(job, server) != null;
  }

  private @Nullable Seat seatOverLimit(int job, int server, int added) {
    for (Seat seat : rules.seats(job)) {
      if (members(seat, server) + added * seat.weight() > seat.most()) {
        return seat;
      }
    }
    return null;
  }

  /**
   * Returns by how many members a server would exceed its quotas with one job coming and one going.
   * Either may be {@link #NO_JOB}.
   */
  public int surplus(int server, int coming, int going) {
    countResidents(server);
    int sum = surplus[server];
    if (going != NO_JOB) {
      for (Seat seat : rules.seats(going)) {
        sum += seat.surplusChange(members(seat, server), -seat.weight());
      }
    }
    if (coming != NO_JOB) {
      for (Seat seat : rules.seats(coming)) {
        int gone = going == NO_JOB ? 0 : rules.weight(going, seat.counter());
        sum += seat.surplusChange(members(seat, server) - gone, seat.weight());
      }
    }
    return sum;
  }

  /** Returns how often a server breaks a rule other than its capacity. */
  public int conflicts(int server) {
    countResidents(server);
    return misplaced[server] + surplus[server];
  }

  /** Returns whether a server's state or a job's conditions forbid the job to be there. */
  public boolean misplaced(int job, int server) {
    return !instance.mayStay(job, server);
  }

  /** Returns how many members a quota for each server has on this one. */
  public int members(Seat seat, int server) {
    countResidents(server);
    return members.get(key(seat, server));
  }

  private void change(int job, int server, int sign) {
    if (server != Instance.NOWHERE) {
      takeRoom(job, server, sign);
      countResidents(server);
      countRules(job, server, sign);
      if (rules.spreads()) {
        spread.count(job, server, sign);
      }
    }
  }

  private void takeRoom(int job, int server, int sign) {
    for (int r = 0; r < resources; r++) {
      int cell = server * resources + r;
      free[cell] -= sign * instance.load(job, r);
      if (free[cell] < -Instance.MAX_SUM || !debts.isEmpty()) {
        BigInteger exact =
            debts.getOrDefault(cell, BigInteger.ZERO).add(BigInteger.valueOf(free[cell]));
        BigInteger shown = exact.max(BigInteger.valueOf(-Instance.MAX_SUM));
        free[cell] = shown.longValueExact();
        debts.compute(cell, (unused, old) -> shown.equals(exact) ? null : exact.subtract(shown));
      }
    }
  }

  private void countResidents(int server) {
    if (!counted[server]) {
      counted[server] = true;
      for (int job : instance.residents(server)) {
        countRules(job, server, 1);
      }
    }
  }

  private void countRules(int job, int server, int sign) {
    misplaced[server] += misplaced(job, server) ? sign : 0;
    for (Seat seat : rules.seats(job)) {
      int change = sign * seat.weight();
      surplus[server] += seat.surplusChange(members(seat, server), change);
      members.add(key(seat, server), change);
    }
  }

  private long key(Seat seat, int server) {
    return (long) seat.counter() * counted.length + server;
  }
}
