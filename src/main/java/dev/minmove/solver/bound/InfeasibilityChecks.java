package dev.minmove.solver.bound;

import dev.minmove.solver.model.CompiledRules;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Plain reasons why a fleet has no repair. */
public final class InfeasibilityChecks {
  private final Instance instance;
  private final WorkBudget budget;
  private final int resources;
  private final Ledger pins;

  private InfeasibilityChecks(Instance instance, WorkBudget budget) {
    this.instance = instance;
    this.budget = budget;
    resources = instance.resources();
    pins = Ledger.empty(instance);
  }

  /**
   * Returns true only if no repair exists. If it returns false with budget to spare, the pinned
   * jobs alone break no rule, and every other job has a server that could hold it beside them.
   */
  public static boolean exist(Instance instance, WorkBudget budget) {
    InfeasibilityChecks obstacles = new InfeasibilityChecks(instance, budget);
    if (budget.exhausted()) {
      // One pass, which spares a large fleet every further search.
      return obstacles.pinsBreakARule();
    }
    budget.spend(4L * instance.jobs() * instance.resources());
    return obstacles.pinsBreakARule()
        || obstacles.aJobFitsNowhere()
        || obstacles.aGroupOutnumbersTheServers()
        || obstacles.aGroupOutnumbersTheDomains()
        || obstacles.aResourceIsShort();
  }

  private boolean pinsBreakARule() {
    for (int job = 0; job < instance.jobs(); job++) {
      if (instance.pinned(job)) {
        int server = instance.home(job);
        if (!fitsBesidePins(job, server)) {
          return true;
        }
        pins.add(job, server);
      }
    }
    return false;
  }

  private boolean aJobFitsNowhere() {
    int server = 0;
    for (int job = 0; job < instance.jobs(); job++) {
      int home = instance.home(job);
      if (instance.pinned(job) || (home != Instance.NOWHERE && fitsBesidePins(job, home))) {
        continue;
      }
      // The server that held the last job is the likeliest to hold this one.
      int tried = 0;
      for (; tried < instance.servers() && !fitsBesidePins(job, server); tried++) {
        server = (server + 1) % instance.servers();
      }
      if (tried == instance.servers()) {
        return true;
      }
      budget.spend(2L * tried);
      if (budget.exhausted()) {
        return false;
      }
    }
    return false;
  }

  private boolean fitsBesidePins(int job, int server) {
    return pins.hasPlace(job, server)
        && instance.allows(job, server)
        && pins.spread().fits(job, Instance.NOWHERE, server);
  }

  private boolean aGroupOutnumbersTheServers() {
    long active = IntStream.range(0, instance.servers()).filter(instance::accepts).count();
    long[] needingActive = new long[instance.rules().counters()];
    Map<Long, Integer> staying = new HashMap<>();
    for (int job = 0; job < instance.jobs(); job++) {
      int home = instance.home(job);
      boolean cordoned =
          home != Instance.NOWHERE && !instance.accepts(home) && instance.keeps(home);
      for (Seat seat : instance.rules().seats(job)) {
        long cell = (long) seat.counter() * instance.servers() + home;
        needingActive[seat.counter()] +=
            cordoned
                ? seat.surplusChange(
                    staying.merge(cell, seat.weight(), Integer::sum) - seat.weight(), seat.weight())
                : seat.weight();
        if (needingActive[seat.counter()] > active * seat.most()) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean aGroupOutnumbersTheDomains() {
    CompiledRules rules = instance.rules();
    long[] members = new long[rules.counters()];
    Map<String, Long> domains = new HashMap<>();
    for (int job = 0; job < instance.jobs() && rules.spreads(); job++) {
      for (Seat seat : rules.spreadSeats(job)) {
        long count =
            domains.computeIfAbsent(
                rules.quota(seat.counter()).label(),
                unused ->
                    IntStream.range(0, instance.servers())
                        .filter(instance::keeps)
                        .mapToLong(server -> rules.cell(seat.counter(), server))
                        .distinct()
                        .count());
        members[seat.counter()] += seat.weight();
        if (members[seat.counter()] > count * seat.most()) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean aResourceIsShort() {
    for (int r = 0; r < resources && !budget.exhausted(); r++) {
      if (RoomCount.fallsShort(loadsOfUnpinned(r), usableRooms(r), budget)) {
        return true;
      }
    }
    return false;
  }

  private long[] loadsOfUnpinned(int resource) {
    long[] loads = new long[instance.jobs()];
    Arrays.setAll(loads, job -> instance.pinned(job) ? 0 : instance.load(job, resource));
    return loads;
  }

  /** A cordoned server is good for no more than it holds now. */
  private long[] usableRooms(int resource) {
    long[] rooms = new long[instance.servers()];
    for (int server = 0; server < rooms.length; server++) {
      long spare = instance.capacity(server, resource) - instance.homeLoad(server, resource);
      if (instance.keeps(server)) {
        rooms[server] =
            pins.free(server, resource) - (instance.accepts(server) ? 0 : Math.max(0, spare));
      }
    }
    return rooms;
  }
}
