package dev.minmove.solver.rules;

import dev.minmove.solver.Server;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rules of the jobs on one server, counted by value. It serves a fleet that changes; a search,
 * whose fleet is fixed, counts the same things in arrays.
 */
public final class RuleTally {
  // Most servers hold no job with a rule, so these are made only when they are needed.
  private Map<Quota, Integer> members = Map.of();
  private Map<Conditions, Integer> asking = Map.of();
  private int surplus;

  /** The server that {@link #refuses} last held against the conditions. */
  private @Nullable Server checked;

  private boolean refused;

  public RuleTally copy() {
    RuleTally copy = new RuleTally();
    copy.members = members.isEmpty() ? Map.of() : new HashMap<>(members);
    copy.asking = asking.isEmpty() ? Map.of() : new HashMap<>(asking);
    copy.surplus = surplus;
    return copy;
  }

  /** Counts a job's quotas for each server in if the sign is 1, and out if it is -1. */
  public void count(List<Quota> quotas, int sign) {
    for (int i = 0; i < quotas.size(); i++) {
      if (quotas.get(i).isPerServer()) {
        members = writable(members);
        int now = add(members, quotas.get(i), sign);
        surplus += Math.max(now, now - sign) > quotas.get(i).most() ? sign : 0;
      }
    }
  }

  /** Counts a job's conditions in or out. */
  public void count(Conditions conditions, int sign) {
    if (!conditions.toStay().isEmpty()) {
      asking = writable(asking);
      add(asking, conditions, sign);
      checked = null;
    }
  }

  private static <K> Map<K, Integer> writable(Map<K, Integer> counts) {
    return counts.isEmpty() ? new HashMap<>() : counts;
  }

  private static <K> int add(Map<K, Integer> counts, K key, int sign) {
    int now = counts.merge(key, sign, Integer::sum);
    counts.remove(key, 0);
    return now;
  }

  /** Returns the first of a job's quotas that has no place left for it, if any. */
  public @Nullable Quota full(List<Quota> quotas) {
    for (Quota quota : quotas) {
      if (members.getOrDefault(quota, 0) >= quota.most()) {
        return quota;
      }
    }
    return null;
  }

  /** Returns whether one of these quotas is exceeded. */
  public boolean exceeds(List<Quota> quotas) {
    return quotas.stream().anyMatch(quota -> members.getOrDefault(quota, 0) > quota.most());
  }

  /** Returns whether some quota is exceeded. */
  public boolean isCrowded() {
    return surplus > 0;
  }

  /** Returns whether a server fails a condition of some job. */
  @SuppressWarnings("ReferenceEquality") // A changed server is a new object.
  public boolean refuses(Server server) {
    if (checked != server) {
      checked = server;
      refused = !asking.keySet().stream().allMatch(each -> each.mayStay(server));
    }
    return refused;
  }
}
