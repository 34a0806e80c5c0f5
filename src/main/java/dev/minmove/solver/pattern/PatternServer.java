package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Ledger;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A server as patterns see it: its pinned jobs only take away room, in its capacity and in quotas.
 */
final class PatternServer {
  private final Instance instance;
  private final JobKinds kinds;
  private final int server;
  private final long[] room;

  private final Ledger pins;
  private final IntList residents = new IntList();

  /** Enters its pinned jobs in the ledger. It must keep jobs, and be legal with those alone. */
  PatternServer(Instance instance, JobKinds kinds, Ledger pins, int server) {
    this.pins = pins;
    this.instance = instance;
    this.kinds = kinds;
    this.server = server;
    for (int job : instance.residents(server)) {
      if (instance.pinned(job)) {
        pins.add(job, server);
      }
    }
    room = new long[instance.resources()];
    Arrays.setAll(room, r -> pins.free(server, r));
  }

  long room(int resource) {
    return room[resource];
  }

  /** Returns the kind of each job that starts here and may stay. */
  IntList residents() {
    return residents;
  }

  boolean accepts() {
    return instance.accepts(server);
  }

  /** Returns whether more jobs of a kind may come. */
  boolean takes(int kind) {
    return instance.mayEnter(kinds.sample(kind), server)
        && pins.fullSeat(kinds.sample(kind), server) == null;
  }

  /** Returns whether its conditions and the pinned jobs let a kind be here. */
  boolean suits(int kind) {
    return instance.mayStay(kinds.sample(kind), server)
        && pins.fullSeat(kinds.sample(kind), server) == null;
  }

  /** Returns whether a pattern, of kinds that suit this server, breaks no rule. */
  boolean isLegal(Pattern pattern) {
    SortedMap<Integer, Integer> content = new TreeMap<>();
    for (int kind : residents.toArray()) {
      content.merge(kind, 1, Integer::sum);
    }
    for (int i = 0; i < pattern.size(); i++) {
      content.merge(pattern.kind(i), pattern.change(i), Integer::sum);
    }
    IntList added = new IntList();
    boolean legal = true;
    for (Map.Entry<Integer, Integer> jobs : content.entrySet()) {
      int job = kinds.sample(jobs.getKey());
      for (int count = jobs.getValue(); count > 0 && legal; count--) {
        legal = pins.hasPlace(job, server);
        pins.add(job, server);
        added.add(job);
      }
    }
    while (!added.isEmpty()) {
      pins.remove(added.removeLast(), server);
    }
    return legal;
  }

  /** Returns the instance's number of this server. */
  int server() {
    return server;
  }
}
