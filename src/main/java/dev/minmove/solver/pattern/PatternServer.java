package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** A server as patterns see it: its pinned jobs only take away room and block groups. */
final class PatternServer {
  private final Instance instance;
  private final JobKinds kinds;
  private final int server;
  private final long[] room;
  private final IntList blockedGroups = new IntList();
  private final IntList residents = new IntList();

  /** The server must keep jobs, and be legal with its pinned jobs alone. */
  PatternServer(Instance instance, JobKinds kinds, int server) {
    this.instance = instance;
    this.kinds = kinds;
    this.server = server;
    room = new long[instance.resources()];
    Arrays.setAll(room, r -> instance.capacity(server, r));
    for (int job : instance.residents(server)) {
      if (instance.pinned(job)) {
        Arrays.setAll(room, r -> room[r] - instance.load(job, r));
        if (instance.group(job) != Instance.NO_GROUP) {
          blockedGroups.add(instance.group(job));
        }
      }
    }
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

  /** Returns whether labels and pinned jobs let a kind be here. */
  boolean suits(int kind) {
    for (int i = 0; i < blockedGroups.size(); i++) {
      if (blockedGroups.get(i) == kinds.group(kind)) {
        return false;
      }
    }
    return instance.labelsMatch(kinds.members(kind)[0], server);
  }

  /** Returns whether a pattern, of kinds that suit this server, fits and has no group twice. */
  boolean isLegal(Pattern pattern) {
    SortedMap<Integer, Integer> content = new TreeMap<>();
    for (int kind : residents.toArray()) {
      content.merge(kind, 1, Integer::sum);
    }
    for (int i = 0; i < pattern.size(); i++) {
      content.merge(pattern.kind(i), pattern.change(i), Integer::sum);
    }
    long[] left = room.clone();
    Set<Integer> groups = new HashSet<>();
    for (Map.Entry<Integer, Integer> jobs : content.entrySet()) {
      int kind = jobs.getKey();
      for (int count = jobs.getValue(); count > 0; count--) {
        Arrays.setAll(left, r -> left[r] - kinds.load(kind, r));
        if (Arrays.stream(left).anyMatch(amount -> amount < 0)
            || (kinds.group(kind) != Instance.NO_GROUP && !groups.add(kinds.group(kind)))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the instance's number of this server. */
  int server() {
    return server;
  }
}
