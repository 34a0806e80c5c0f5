package dev.minmove.solver.model;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** How many members each quota has in each of its domains, such as racks. */
public final class SpreadCounts {
  private final NumberedFleet fleet;
  private final CountTable members;
  // By counter.
  private final CountTable surpluses;
  private final CountTable domainsInUse;
  private int surplus;

  /** Starts with no job anywhere. */
  SpreadCounts(NumberedFleet fleet) {
    this.fleet = fleet;
    members = new CountTable();
    surpluses = new CountTable();
    domainsInUse = new CountTable();
  }

  SpreadCounts(SpreadCounts other) {
    fleet = other.fleet;
    members = other.members.copy();
    surpluses = other.surpluses.copy();
    domainsInUse = other.domainsInUse.copy();
    surplus = other.surplus;
  }

  /** Returns the counts with each job on the given server. */
  public static SpreadCounts at(Instance instance, IntUnaryOperator serverOf) {
    SpreadCounts counts = new SpreadCounts(instance);
    for (int job = 0; job < instance.jobs() && instance.rules().spreads(); job++) {
      counts.count(job, serverOf.applyAsInt(job), 1);
    }
    return counts;
  }

  /** Counts so many jobs like this one in, or out if the number is negative. */
  public void count(int job, int server, int number) {
    for (Seat seat : fleet.spreadSeats(job)) {
      count(seat, server, number);
    }
  }

  public void count(Seat seat, int server, int number) {
    long cell = fleet.cell(seat.counter(), server);
    if (cell < 0 || number == 0) {
      return;
    }
    int before = members.get(cell);
    int change = number * seat.weight();
    members.add(cell, change);
    int more = seat.surplusChange(before, change);
    if (more != 0) {
      surplus += more;
      surpluses.add(seat.counter(), more);
    }
    if (before == 0 || before + change == 0) {
      domainsInUse.add(seat.counter(), before == 0 ? 1 : -1);
    }
  }

  /** Returns how many members a seat's quota has in a server's domain. */
  public int members(Seat seat, int server) {
    return members.get(fleet.cell(seat.counter(), server));
  }

  /** Returns whether a move takes a job into another domain of a seat's quota. */
  public boolean crosses(Seat seat, int from, int to) {
    return fleet.cell(seat.counter(), from) != fleet.cell(seat.counter(), to);
  }

  /** Returns whether a move would take a seat into a domain that has no place left for it. */
  public boolean isFull(Seat seat, int from, int to) {
    return crosses(seat, from, to) && members(seat, to) + seat.weight() > seat.most();
  }

  /** Returns a seat of a job for which a domain that it would enter has no place left, if any. */
  public @Nullable Seat fullSeat(int job, int from, int to) {
    for (Seat seat : fleet.spreadSeats(job)) {
      if (isFull(seat, from, to)) {
        return seat;
      }
    }
    return null;
  }

  /** Returns whether every domain that a job would enter has a place for it. */
  public boolean fits(int job, int from, int to) {
    return fullSeat(job, from, to) == null;
  }

  /** Returns by how many members the quotas are exceeded in all. */
  public int surplus() {
    return surplus;
  }

  /** Returns whether a seat's quota is exceeded in some domain. */
  public boolean isExceeded(Seat seat) {
    return surpluses.get(seat.counter()) > 0;
  }

  /** Returns in how many domains a seat's quota has members. */
  public int domainsInUse(Seat seat) {
    return domainsInUse.get(seat.counter());
  }
}
