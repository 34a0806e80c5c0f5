package dev.minmove.solver.model;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** How many members each quota has in each of its domains of several servers, such as racks. */
public final class SpreadCounts {
  private final CompiledRules rules;
  private final CountTable members = new CountTable();
  private int surplus;

  /** Starts with no job anywhere. */
  public SpreadCounts(CompiledRules rules) {
    this.rules = rules;
  }

  /** Returns the counts with each job on the given server. */
  public static SpreadCounts at(Instance instance, IntUnaryOperator serverOf) {
    SpreadCounts counts = new SpreadCounts(instance.rules());
    for (int job = 0; job < instance.jobs() && instance.rules().spreads(); job++) {
      counts.count(job, serverOf.applyAsInt(job), 1);
    }
    return counts;
  }

  /** Counts so many jobs like this one in, or out if the number is negative. */
  public void count(int job, int server, int number) {
    for (Seat seat : rules.spreadSeats(job)) {
      count(seat, server, number);
    }
  }

  public void count(Seat seat, int server, int number) {
    if (server != Instance.NOWHERE) {
      int change = number * seat.weight();
      surplus += seat.surplusChange(members(seat, server), change);
      members.add(rules.cell(seat.counter(), server), change);
    }
  }

  /** Returns how many members a seat's quota has in a server's domain. */
  public int members(Seat seat, int server) {
    return members.get(rules.cell(seat.counter(), server));
  }

  /** Returns whether a move takes a job into another domain of a seat's quota. */
  public boolean crosses(Seat seat, int from, int to) {
    return rules.cell(seat.counter(), from) != rules.cell(seat.counter(), to);
  }

  /** Returns a seat of a job for which a domain that it would enter has no place left, if any. */
  public @Nullable Seat fullSeat(int job, int from, int to) {
    for (Seat seat : rules.spreadSeats(job)) {
      if (crosses(seat, from, to) && members(seat, to) + seat.weight() > seat.most()) {
        return seat;
      }
    }
    return null;
  }

  /** Returns whether every domain that a job would enter has a place for it. */
  public boolean fits(int job, int from, int to) {
    return !rules.spreads() || fullSeat(job, from, to) == null;
  }

  /** Returns by how many members the quotas are exceeded in all. */
  public int surplus() {
    return surplus;
  }
}
