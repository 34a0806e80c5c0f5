package dev.minmove.solver.waves;

import dev.minmove.solver.model.Instance;
import java.util.HashMap;
import java.util.Map;

/**
 * What each server holds, starting from every job at home. A job may be on two servers, as during a
 * live move, or on none. The rules other than capacity are counted only for the servers that are
 * asked about.
 */
public final class WaveOccupancy {
  private final Instance instance;
  private final int resources;
  private final long[] added;
  private final boolean[] counted;
  private final int[] conflicts;
  private final Map<Long, Integer> groupSizes = new HashMap<>();

  public WaveOccupancy(Instance instance) {
    this.instance = instance;
    resources = instance.resources();
    added = new long[instance.servers() * resources];
    counted = new boolean[instance.servers()];
    conflicts = new int[instance.servers()];
  }

  /** Returns the occupancy with every job on its target. */
  public static WaveOccupancy at(Instance instance, int[] target) {
    WaveOccupancy occupancy = new WaveOccupancy(instance);
    for (int job = 0; job < target.length; job++) {
      if (target[job] != instance.home(job)) {
        occupancy.move(job, instance.home(job), target[job]);
      }
    }
    return occupancy;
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

  /** Returns the room left on a server; negative if it is overloaded. */
  public long free(int server, int resource) {
    return instance.capacity(server, resource)
        - instance.homeLoad(server, resource)
        - added[server * resources + resource];
  }

  /** Returns whether a server breaks no rule. */
  public boolean legal(int server) {
    for (int resource = 0; resource < resources; resource++) {
      if (free(server, resource) < 0) {
        return false;
      }
    }
    return conflicts(server) == 0;
  }

  /** Returns whether a server would be legal with one more job. */
  public boolean fits(int job, int server) {
    for (int resource = 0; resource < resources; resource++) {
      if (free(server, resource) < instance.load(job, resource)) {
        return false;
      }
    }
    return conflicts(server) == 0 && !misplaced(job, server) && groupSize(job, server) == 0;
  }

  /** Returns whether a server is legal, and would be with one of its jobs replaced by another. */
  public boolean fitsInPlaceOf(int job, int replaced, int server) {
    for (int resource = 0; resource < resources; resource++) {
      if (free(server, resource) + instance.load(replaced, resource)
          < instance.load(job, resource)) {
        return false;
      }
    }
    return legal(server)
        && !misplaced(job, server)
        && (instance.group(job) == instance.group(replaced) || groupSize(job, server) == 0);
  }

  /** Returns a job's size: its shares of a server's capacities, added up. */
  public double share(int job, int server) {
    double sum = 0;
    for (int resource = 0; resource < resources; resource++) {
      sum +=
          instance.load(job, resource)
              / Math.max(1.0, (double) instance.capacity(server, resource));
    }
    return sum;
  }

  /** Returns how many jobs of this job's anti-affinity group a server holds. */
  public int groupSize(int job, int server) {
    if (instance.group(job) == Instance.NO_GROUP) {
      return 0;
    }
    countResidents(server);
    return groupSizes.getOrDefault(key(job, server), 0);
  }

  /** Returns how often a server breaks the rules of state, labels and groups. */
  public int conflicts(int server) {
    countResidents(server);
    return conflicts[server];
  }

  private void change(int job, int server, int sign) {
    if (server != Instance.NOWHERE) {
      for (int resource = 0; resource < resources; resource++) {
        added[server * resources + resource] += sign * instance.load(job, resource);
      }
      countResidents(server);
      countConflicts(job, server, sign);
    }
  }

  private void countResidents(int server) {
    if (!counted[server]) {
      counted[server] = true;
      if (instance.groups() > 0 || instance.hasRequirements() || !instance.keeps(server)) {
        for (int job : instance.residents(server)) {
          countConflicts(job, server, 1);
        }
      }
    }
  }

  private void countConflicts(int job, int server, int sign) {
    if (misplaced(job, server)) {
      conflicts[server] += sign;
    }
    if (instance.group(job) != Instance.NO_GROUP) {
      int size = groupSizes.merge(key(job, server), sign, Integer::sum);
      if (Math.max(size, size - sign) > 1) {
        conflicts[server] += sign;
      }
    }
  }

  /** Returns whether a server's state or labels forbid it to hold a job. */
  public boolean misplaced(int job, int server) {
    return !instance.keeps(server)
        || (instance.hasRequirements() && !instance.labelsMatch(job, server));
  }

  private long key(int job, int server) {
    return (long) server * instance.groups() + instance.group(job);
  }
}
