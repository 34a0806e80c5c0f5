package dev.minmove.solver.bound;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** Plain reasons why a fleet has no repair. */
public final class InfeasibilityChecks {
  private final Instance instance;
  private final WorkBudget budget;
  private final int resources;
  private final long[] room;
  private final Set<Long> pinnedGroups = new HashSet<>();

  private InfeasibilityChecks(Instance instance, WorkBudget budget) {
    this.instance = instance;
    this.budget = budget;
    resources = instance.resources();
    room = new long[instance.servers() * resources];
    Arrays.setAll(room, i -> instance.capacity(i / resources, i % resources));
  }

  /**
   * Returns true only if no repair exists. If it returns false with budget to spare, the pinned
   * jobs alone break no rule, and every other job has a server that could hold it beside them.
   */
  public static boolean exist(Instance instance, WorkBudget budget) {
    InfeasibilityChecks obstacles = new InfeasibilityChecks(instance, budget);
    budget.spend(4L * instance.jobs() * instance.resources());
    return obstacles.pinsBreakARule()
        || obstacles.aJobFitsNowhere()
        || obstacles.aGroupOutnumbersTheServers()
        || obstacles.aResourceIsShort();
  }

  private boolean pinsBreakARule() {
    for (int job = 0; job < instance.jobs(); job++) {
      if (instance.pinned(job)) {
        int server = instance.home(job);
        if (!fitsBesidePins(job, server)) {
          return true;
        }
        for (int r = 0; r < resources; r++) {
          room[server * resources + r] -= instance.load(job, r);
        }
        if (instance.group(job) != Instance.NO_GROUP) {
          pinnedGroups.add(groupOn(job, server));
        }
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
    for (int r = 0; r < resources; r++) {
      if (instance.load(job, r) > room[server * resources + r]) {
        return false;
      }
    }
    return instance.allows(job, server)
        && (instance.group(job) == Instance.NO_GROUP
            || !pinnedGroups.contains(groupOn(job, server)));
  }

  private long groupOn(int job, int server) {
    return (long) instance.group(job) * instance.servers() + server;
  }

  private boolean aGroupOutnumbersTheServers() {
    long active = IntStream.range(0, instance.servers()).filter(instance::accepts).count();
    int[] needingOne = new int[instance.groups()];
    Set<Long> staying = new HashSet<>();
    for (int job = 0; job < instance.jobs(); job++) {
      int home = instance.home(job);
      if (instance.group(job) == Instance.NO_GROUP) {
        continue;
      }
      boolean cordoned =
          home != Instance.NOWHERE && !instance.accepts(home) && instance.keeps(home);
      if (!(cordoned && staying.add(groupOn(job, home)))
          && ++needingOne[instance.group(job)] > active) {
        return true;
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
            room[server * resources + resource]
                - (instance.accepts(server) ? 0 : Math.max(0, spare));
      }
    }
    return rooms;
  }
}
