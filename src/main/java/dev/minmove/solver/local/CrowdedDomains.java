package dev.minmove.solver.local;

import dev.minmove.solver.model.CompiledRules;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.model.SpreadCounts;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Blames an overfull rack on the servers of its members, because the local search mends one server
 * at a time.
 */
final class CrowdedDomains {
  private final CompiledRules rules;
  private final SpreadCounts counts;
  private final int[] serverOf;
  private final IntList[] members;
  private final int[] blame;
  private final IntSet changed;

  /** Follows a placement's counts and its live array of servers. */
  CrowdedDomains(Instance instance, SpreadCounts counts, int[] serverOf) {
    this.counts = counts;
    this.serverOf = serverOf;
    rules = instance.rules();
    members = new IntList[rules.counters()];
    Arrays.setAll(members, unused -> new IntList());
    blame = new int[instance.servers()];
    changed = new IntSet(instance.servers());
    for (int job = 0; job < serverOf.length; job++) {
      for (Seat seat : rules.spreadSeats(job)) {
        members[seat.counter()].add(job);
        if (isCrowded(seat, serverOf[job])) {
          blame[serverOf[job]]++;
        }
      }
    }
  }

  private boolean isCrowded(Seat seat, int server) {
    return counts.members(seat, server) > seat.most();
  }

  /**
   * Returns how many seats of a server's jobs are in overfull domains, with a job coming and going.
   */
  int of(int server, int coming, int going) {
    int sum = blame[server];
    if (going != Ledger.NO_JOB && sum > 0) {
      for (Seat seat : rules.spreadSeats(going)) {
        sum -= isCrowded(seat, server) ? 1 : 0;
      }
    }
    if (coming != Ledger.NO_JOB) {
      for (Seat seat : rules.spreadSeats(coming)) {
        int there = counts.members(seat, server);
        if (counts.crosses(seat, serverOf[coming], server)) {
          there +=
              seat.weight() - (going == Ledger.NO_JOB ? 0 : rules.weight(going, seat.counter()));
        }
        sum += there > seat.most() ? 1 : 0;
      }
    }
    return sum;
  }

  /** Takes note of a move that the counts and the array already show. */
  void moved(int job, int source, int target) {
    for (Seat seat : rules.spreadSeats(job)) {
      boolean crosses = counts.crosses(seat, source, target);
      int change = crosses ? seat.weight() : 0;
      if (source != Instance.NOWHERE && counts.members(seat, source) + change > seat.most()) {
        blame[source]--;
        if (!isCrowded(seat, source)) {
          blameOthers(job, seat, source, -1);
        }
      }
      if (isCrowded(seat, target)) {
        blame[target]++;
        if (counts.members(seat, target) - change <= seat.most()) {
          blameOthers(job, seat, target, 1);
        }
      }
    }
  }

  private void blameOthers(int job, Seat seat, int server, int sign) {
    IntList all = members[seat.counter()];
    for (int i = 0; i < all.size(); i++) {
      int host = serverOf[all.get(i)];
      if (all.get(i) != job && !counts.crosses(seat, host, server)) {
        blame[host] += sign;
        changed.set(host, true);
      }
    }
  }

  /** Hands over the servers whose blame has changed through a move that did not touch them. */
  void takeChanged(IntConsumer listener) {
    while (!changed.isEmpty()) {
      int server = changed.get(changed.size() - 1);
      changed.set(server, false);
      listener.accept(server);
    }
  }
}
