package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.rules.Rules;
import java.util.Map;
import java.util.TreeMap;

/** Whether a job suits an empty server. */
final class EmptyServerFit {
  private EmptyServerFit() {}

  /** Returns whether a job may enter a new server. */
  static boolean suits(Job job, ServerType type) {
    return admits(job, type.toServer(""));
  }

  static boolean admits(Job job, Server server) {
    return within(job.load(), server.usable()) && Rules.mayEnter(job, server);
  }

  static Resources usable(ServerType type) {
    return type.toServer("").usable();
  }

  /** Returns whether a job that is on a server could stay there alone. */
  static boolean keeps(Job job, Server server) {
    return Rules.lastingConditions(job).mayStay(server) && within(job.load(), server.usable());
  }

  static boolean has(Map<String, String> labels, Map<String, String> required) {
    return required.isEmpty() || labels.entrySet().containsAll(required.entrySet());
  }

  static boolean within(Resources load, Resources capacity) {
    for (int i = 0; i < load.size(); i++) {
      if (load.thousandths(i) > capacity.thousandths(load.name(i))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the largest fraction of any resource that a load takes. */
  static double share(Resources load, Resources capacity) {
    double share = 0;
    for (int i = 0; i < load.size(); i++) {
      share =
          Math.max(
              share,
              (double) load.thousandths(i) / Math.max(1, capacity.thousandths(load.name(i))));
    }
    return share;
  }

  /** Returns the largest amount of each resource among the capacities. */
  static Resources largest(Iterable<Resources> capacities) {
    Map<String, Long> largest = new TreeMap<>();
    for (Resources capacity : capacities) {
      for (int i = 0; i < capacity.size(); i++) {
        largest.merge(capacity.name(i), capacity.thousandths(i), Math::max);
      }
    }
    return Resources.ofThousandths(largest);
  }
}
