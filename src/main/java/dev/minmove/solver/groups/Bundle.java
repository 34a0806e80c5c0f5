package dev.minmove.solver.groups;

import dev.minmove.solver.model.Instance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Jobs that must share a server, seen as one job.
 *
 * @param anchors the servers that hold some members and could take the rest, the cheapest first
 * @param mobile whether all members can move in one wave
 */
record Bundle(List<Integer> members, List<Anchor> anchors, boolean mobile, boolean split) {
  /** A server on which a bundle can gather, and the cost of the members that are there already. */
  record Anchor(int server, long saves) {}

  static Bundle of(Instance whole, List<Integer> members, Mobility mobility) {
    Map<Integer, Long> homes = new TreeMap<>();
    members.forEach(job -> homes.merge(whole.home(job), (long) whole.cost(job), Long::sum));
    List<Anchor> anchors = new ArrayList<>();
    homes.forEach(
        (server, saves) -> {
          if (homes.size() == 1
              || (server != Instance.NOWHERE && canGather(whole, members, server, mobility))) {
            anchors.add(new Anchor(server, saves));
          }
        });
    anchors.sort(Comparator.comparingLong(anchor -> -anchor.saves()));
    return new Bundle(members, anchors, mobility.whyImmobile(members) == null, homes.size() > 1);
  }

  private static boolean canGather(
      Instance whole, List<Integer> members, int server, Mobility mobility) {
    return members.stream().allMatch(job -> whole.allows(job, server))
        && mobility.whyImmobile(members.stream().filter(job -> whole.home(job) != server).toList())
            == null;
  }

  /** Returns whether no plan can bring the members together. */
  boolean isStuckApart() {
    return anchors.isEmpty() && !mobile;
  }

  long totalCost(Instance whole) {
    return members.stream().mapToLong(whole::cost).sum();
  }
}
