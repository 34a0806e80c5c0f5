package dev.minmove.solver.partial;

import dev.minmove.solver.model.CompiledRules;
import dev.minmove.solver.model.CountTable;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import java.util.stream.IntStream;

/**
 * An assignment that a safe plan can reach, whatever it leaves broken: a server that gains a job is
 * within capacity, and a quota that gains a member is kept. Jobs are lifted off and put down one at
 * a time, in any order.
 */
final class HarmlessAssignment {
  private final Instance instance;
  private final CompiledRules rules;
  private final Ledger ledger;
  private final int[] serverOf;
  private final int[] visitors;

  /** By quota and domain, the members that have come from outside. */
  private final CountTable entered = new CountTable();

  /** Starts with every job at home. */
  HarmlessAssignment(Instance instance) {
    this.instance = instance;
    rules = instance.rules();
    ledger = new Ledger(instance);
    serverOf = instance.homes();
    visitors = new int[instance.servers()];
  }

  /** Takes every job from its home to its target; returns whether that is harmless. */
  boolean goTo(int[] target) {
    int[] moving =
        IntStream.range(0, target.length).filter(j -> target[j] != serverOf[j]).toArray();
    for (int job : moving) {
      lift(job);
    }
    boolean harmless = true;
    for (int job : moving) {
      harmless &= mayPut(job, target[job]);
      put(job, target[job]);
    }
    return harmless;
  }

  Instance instance() {
    return instance;
  }

  Ledger ledger() {
    return ledger;
  }

  /** Returns each job's server; for a lifted job, its last. The array is live. */
  int[] servers() {
    return serverOf;
  }

  void lift(int job) {
    ledger.remove(job, serverOf[job]);
    count(job, -1);
  }

  void put(int job, int server) {
    serverOf[job] = server;
    ledger.add(job, server);
    count(job, 1);
  }

  boolean mayPut(int job, int server) {
    boolean stays = server == instance.home(job);
    if (server == Instance.NOWHERE) {
      return stays;
    }
    for (int r = 0; r < instance.resources() && (!stays || visitors[server] > 0); r++) {
      if (ledger.free(server, r) < instance.load(job, r)) {
        return false;
      }
    }
    return (stays || instance.allows(job, server))
        && keepsQuotas(job, server, rules.seats(job))
        && keepsQuotas(job, server, rules.spreadSeats(job));
  }

  private boolean keepsQuotas(int job, int server, Seat[] seats) {
    for (Seat seat : seats) {
      int members =
          rules.quota(seat.counter()).isPerServer()
              ? ledger.members(seat, server)
              : ledger.spread().members(seat, server);
      if (members + seat.weight() > seat.most()
          && (enters(job, seat, server) || entered.get(rules.cell(seat.counter(), server)) > 0)) {
        return false;
      }
    }
    return true;
  }

  private boolean enters(int job, Seat seat, int server) {
    return ledger.spread().crosses(seat, instance.home(job), server);
  }

  private void count(int job, int sign) {
    if (serverOf[job] != instance.home(job) && serverOf[job] != Instance.NOWHERE) {
      visitors[serverOf[job]] += sign;
      count(job, rules.seats(job), sign);
      count(job, rules.spreadSeats(job), sign);
    }
  }

  private void count(int job, Seat[] seats, int sign) {
    for (Seat seat : seats) {
      if (enters(job, seat, serverOf[job])) {
        entered.add(rules.cell(seat.counter(), serverOf[job]), sign);
      }
    }
  }

  /**
   * Returns how often a server's jobs break a rule other than capacity, as {@link Damage} counts.
   */
  int conflicts(int server) {
    return server == Instance.NOWHERE || instance.isDown(server) ? 0 : ledger.conflicts(server);
  }

  /** Returns whether a job is stranded, or has a part in an overload or a broken rule. */
  boolean inTrouble(int job) {
    int server = serverOf[job];
    if (server == Instance.NOWHERE || ledger.misplaced(job, server)) {
      return true;
    }
    for (int r = 0; r < instance.resources(); r++) {
      if (ledger.free(server, r) < 0 && instance.load(job, r) > 0) {
        return true;
      }
    }
    return ledger.crowded(job, server);
  }
}
