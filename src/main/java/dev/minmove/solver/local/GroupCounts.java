package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import java.util.HashMap;
import java.util.Map;

/** How many jobs of each anti-affinity group are on each server. Only looked up, never iterated. */
final class GroupCounts {
  private final Instance instance;
  private final Map<Long, Integer> counts = new HashMap<>();

  GroupCounts(Instance instance) {
    this.instance = instance;
  }

  /** Returns how many jobs of this job's group are on a server; 0 if it has no group. */
  int count(int job, int server) {
    return instance.group(job) == Instance.NO_GROUP ? 0 : counts.getOrDefault(key(job, server), 0);
  }

  void add(int job, int server, int change) {
    if (instance.group(job) != Instance.NO_GROUP) {
      counts.merge(key(job, server), change, (old, more) -> old + more == 0 ? null : old + more);
    }
  }

  private long key(int job, int server) {
    return (long) instance.group(job) * instance.servers() + server;
  }
}
