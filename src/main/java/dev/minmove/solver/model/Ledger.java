package dev.minmove.solver.model;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each server holds, and which rules that breaks. The searches, the waves, the daemon and its
 * advice all ask this whether a job fits. A job may be on two servers, as during a live move, or on
 * none. Each change and each question takes time for one job alone.
 */
public final class Ledger {
  public static final int NO_JOB = -1;

  private final NumberedFleet fleet;

  /** False where it is known that no job has a seat, which spares the searches a look. */
  private final boolean anyQuota;

  private int resources;
  private long[] free = {};

  /** What lies beyond the range that {@link #free} can show. Nearly always empty. */
  private final Map<Long, BigInteger> debts = new HashMap<>();

  // Rules are counted only for the servers that are asked about, so an easy repair stays cheap.
  private boolean[] counted = {};
  private int[] jobs = {};
  private int[] unsuited = {};
  private int[] surplus = {};
  private final CountTable members;
  private final SpreadCounts spread;

  /** Starts with every job at home. */
  public Ledger(Instance instance) {
    this(instance, true);
  }

  private Ledger(Instance instance, boolean atHome) {
    this(
        instance,
        instance.rules().counters() > 0,
        new CountTable(),
        atHome ? SpreadCounts.at(instance, instance::home) : new SpreadCounts(instance));
    boolean summed = atHome && !instance.isVast();
    for (int server = 0; server < counted.length; server++) {
      counted[server] = !atHome || instance.rules().isEmpty();
      jobs[server] = atHome ? instance.residents(server).length : 0;
      for (int r = 0; r < resources; r++) {
        free[server * resources + r] =
            instance.capacity(server, r) - (summed ? instance.homeLoad(server, r) : 0);
      }
    }
    for (int job = 0; atHome && !summed && job < instance.jobs(); job++) {
      if (instance.home(job) != Instance.NOWHERE) {
        takeRoom(job, instance.home(job), 1);
      }
    }
  }

  private Ledger(NumberedFleet fleet, boolean anyQuota, CountTable members, SpreadCounts spread) {
    this.fleet = fleet;
    this.anyQuota = anyQuota;
    this.members = members;
    this.spread = spread;
    grow();
  }

  /** Returns a ledger with no job on any server. */
  public static Ledger empty(Instance instance) {
    return new Ledger(instance, false);
  }

  /**
   * Returns a ledger with no job and no room, for a fleet that changes. Its keeper enters the
   * capacities with {@link #addRoom}, and takes a job out before changing what the fleet says of
   * it.
   */
  public static Ledger following(NumberedFleet fleet) {
    return new Ledger(fleet, true, new CountTable(), new SpreadCounts(fleet));
  }

  /** Makes space for the servers and resources that the fleet has gained. */
  public void grow() {
    int had = counted.length;
    if (fleet.servers() > had || fleet.resources() > resources) {
      int rows = fleet.servers() > had ? Math.max(fleet.servers(), had + had / 2) : had;
      long[] wider = new long[rows * fleet.resources()];
      for (int server = 0; server < had; server++) {
        System.arraycopy(free, server * resources, wider, server * fleet.resources(), resources);
      }
      free = wider;
      resources = fleet.resources();
      counted = Arrays.copyOf(counted, rows);
      jobs = Arrays.copyOf(jobs, rows);
      unsuited = Arrays.copyOf(unsuited, rows);
      surplus = Arrays.copyOf(surplus, rows);
    }
  }

  /** Returns a ledger to try changes on. It is true for as long as the fleet stays as it is. */
  public Ledger copy() {
    Ledger copy = new Ledger(fleet, anyQuota, members.copy(), new SpreadCounts(spread));
    copy.free = free.clone();
    copy.debts.putAll(debts);
    copy.counted = counted.clone();
    copy.jobs = jobs.clone();
    copy.unsuited = unsuited.clone();
    copy.surplus = surplus.clone();
    return copy;
  }

  public NumberedFleet fleet() {
    return fleet;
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
    count(job, server, 1);
  }

  /** Takes a job off a server; nothing happens on {@link Instance#NOWHERE}. */
  public void remove(int job, int server) {
    count(job, server, -1);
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
    return BigInteger.valueOf(fleet.capacity(server, resource) - free(server, resource))
        .subtract(debts.getOrDefault(CountTable.key(server, resource), BigInteger.ZERO));
  }

  /** Returns by how much a server's load is above its capacity, or 0. */
  double overload(int server, int resource) {
    return free(server, resource) >= 0
        ? 0
        : debts.isEmpty()
            ? (double) -free(server, resource)
            : load(server, resource).doubleValue() - fleet.capacity(server, resource);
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

  /** Returns the same for a job that is on the server already. */
  public boolean mayRemain(int job, int server) {
    return !overloaded(server) && !misplaced(job, server) && crowdedSeat(job, server) == null;
  }

  /**
   * Returns whether a server has room for one more job, in its capacity and in the job's quotas.
   */
  public boolean hasPlace(int job, int server) {
    for (int r = 0; r < resources; r++) {
      if (free(server, r) < fleet.load(job, r)) {
        return false;
      }
    }
    return !anyQuota || fullSeat(job, server) == null;
  }

  /** Returns whether a server is legal, and would be with one of its jobs replaced by another. */
  public boolean fitsInPlaceOf(int job, int replaced, int server) {
    for (int r = 0; r < resources; r++) {
      if (free(server, r) + fleet.load(replaced, r) < fleet.load(job, r)) {
        return false;
      }
    }
    return legal(server) && !misplaced(job, server) && surplus(server, job, replaced) == 0;
  }

  /** Returns a job's size: its shares of a server's capacities, added up. */
  public double share(int job, int server) {
    double sum = 0;
    for (int r = 0; r < resources; r++) {
      sum += fleet.load(job, r) / Math.max(1.0, (double) fleet.capacity(server, r));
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
    for (Seat seat : fleet.spreadSeats(job)) {
      if (spread.members(seat, server) > seat.most()) {
        return true;
      }
    }
    return crowdedSeat(job, server) != null;
  }

  private @Nullable Seat seatOverLimit(int job, int server, int added) {
    for (Seat seat : fleet.seats(job)) {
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
      for (Seat seat : fleet.seats(going)) {
        sum += seat.surplusChange(members(seat, server), -seat.weight());
      }
    }
    if (coming != NO_JOB) {
      for (Seat seat : fleet.seats(coming)) {
        int gone = going == NO_JOB ? 0 : Seat.weight(fleet.seats(going), seat.counter());
        sum += seat.surplusChange(members(seat, server) - gone, seat.weight());
      }
    }
    return sum;
  }

  /** Returns how often a server breaks a rule other than its capacity. */
  public int conflicts(int server) {
    countResidents(server);
    return (fleet.keeps(server) ? unsuited[server] : jobs[server]) + surplus[server];
  }

  /** Returns whether a server's state or a job's conditions forbid the job to be there. */
  public boolean misplaced(int job, int server) {
    return !fleet.keeps(server) || !fleet.suits(job, server);
  }

  /** Returns how many members a quota for each server has on this one. */
  public int members(Seat seat, int server) {
    countResidents(server);
    return members.get(CountTable.key(seat.counter(), server));
  }

  /** Returns how many jobs are on a server. */
  public int jobs(int server) {
    return jobs[server];
  }

  /** Puts a job on a server if the sign is 1, and takes it off if it is -1. */
  public void count(int job, int server, int sign) {
    countOnServer(job, server, sign);
    if (anyQuota) {
      spread.count(job, server, sign);
    }
  }

  /** The same, but leaves the counts by domain alone. */
  public void countOnServer(int job, int server, int sign) {
    if (server != Instance.NOWHERE) {
      reserve(job, server, sign);
      jobs[server] += sign;
      unsuited[server] += fleet.suits(job, server) ? 0 : sign;
    }
  }

  /**
   * Counts only the room and the seats that a job would take on a server. It asks nothing of it.
   */
  public void reserve(int job, int server, int sign) {
    countResidents(server);
    takeRoom(job, server, sign);
    if (anyQuota) {
      takeSeats(job, server, sign);
    }
  }

  private void takeRoom(int job, int server, int sign) {
    for (int r = 0; r < resources; r++) {
      addRoom(server, r, -sign * fleet.load(job, r));
    }
  }

  /** Follows a capacity that has grown, or a load that has shrunk, by an amount of either sign. */
  public void addRoom(int server, int resource, long amount) {
    long room = free[server * resources + resource] + amount;
    free[server * resources + resource] =
        Math.abs(room) <= Instance.MAX_SUM && debts.isEmpty()
            ? room
            : settle(CountTable.key(server, resource), room);
  }

  private long settle(long key, long room) {
    BigInteger exact = debts.getOrDefault(key, BigInteger.ZERO).add(BigInteger.valueOf(room));
    BigInteger most = BigInteger.valueOf(Instance.MAX_SUM);
    BigInteger shown = exact.max(most.negate()).min(most);
    debts.compute(key, (unused, old) -> shown.equals(exact) ? null : exact.subtract(shown));
    return shown.longValueExact();
  }

  private void countResidents(int server) {
    if (!counted[server]) {
      counted[server] = true;
      for (int job : fleet.residents(server)) {
        unsuited[server] += fleet.suits(job, server) ? 0 : 1;
        takeSeats(job, server, 1);
      }
    }
  }

  private void takeSeats(int job, int server, int sign) {
    for (Seat seat : fleet.seats(job)) {
      int change = sign * seat.weight();
      surplus[server] += seat.surplusChange(members(seat, server), change);
      members.add(CountTable.key(seat.counter(), server), change);
    }
  }
}
