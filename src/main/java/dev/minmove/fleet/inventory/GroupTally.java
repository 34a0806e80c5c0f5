package dev.minmove.fleet.inventory;

import dev.minmove.solver.Group;
import dev.minmove.solver.rules.GroupLimit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts a group's members by server, rack and the like, and so knows whether its rules are kept.
 */
public final class GroupTally {
  private record LabelDomain(String label, String domain) {}

  private final Group group;
  private final List<GroupLimit> limits;
  private final Map<LabelDomain, Integer> members = new HashMap<>();
  private final Map<String, Integer> hosts = new HashMap<>();
  private int beyondServers;
  private int beyondRacks;

  GroupTally(Group group) {
    this.group = group;
    limits = GroupLimit.of(group);
  }

  /** Counts a member in if the sign is 1, and out if it is -1. An unknown server is in no plan. */
  void count(@Nullable ServerEntry entry, int sign) {
    if (entry == null || !entry.known) {
      return;
    }
    if (group.together()) {
      add(hosts, entry.id(), sign);
    }
    for (GroupLimit limit : limits) {
      int now = add(members, new LabelDomain(limit.label(), limit.domain(entry.server)), sign);
      int change = Math.max(now, now - sign) > limit.most() ? sign : 0;
      if (limit.isPerServer()) {
        beyondServers += change;
      } else {
        beyondRacks += change;
      }
    }
  }

  private static <K> int add(Map<K, Integer> counts, K key, int sign) {
    int now = counts.merge(key, sign, Integer::sum);
    counts.remove(key, 0);
    return now;
  }

  /** Returns how many members are in a domain of one of the group's limits. */
  public int members(GroupLimit limit, String domain) {
    return members.getOrDefault(new LabelDomain(limit.label(), domain), 0);
  }

  boolean isBroken() {
    return beyondServers > 0 || isBrokenAcrossServers();
  }

  /** Returns whether it is broken in a way that no single server is to blame for. */
  boolean isBrokenAcrossServers() {
    return beyondRacks > 0 || hosts.size() > 1;
  }
}
