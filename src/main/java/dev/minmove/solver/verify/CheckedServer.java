package dev.minmove.solver.verify;

import static java.util.Objects.requireNonNull;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One server, and what it holds while a repair is executed. */
final class CheckedServer {
  private static final int HALF = 32;
  private static final long LOWER_HALF = (1L << HALF) - 1;

  private final Server server;
  private final Map<String, Group> groups;
  private final long[] usable;
  // The halves of each amount are summed apart, so that no number of jobs overflows a sum.
  private final long[] upperSum;
  private final long[] lowerSum;
  private final Map<String, Integer> groupSizes = new HashMap<>();
  private final Map<String, Integer> members = new HashMap<>();
  private int beyondMaxPer;
  private int jobs;
  private int sharingGroups;
  private int lackingLabels;
  private int lackingResources;

  CheckedServer(Server server, Map<String, Group> groups) {
    this.server = server;
    this.groups = groups;
    usable = IntStream.range(0, server.capacity().size()).mapToLong(this::usable).toArray();
    upperSum = new long[server.capacity().size()];
    lowerSum = new long[upperSum.length];
  }

  private long size(String resource) {
    return Math.max(
        0, server.capacity().thousandths(resource) - server.reserved().thousandths(resource));
  }

  private long usable(int index) {
    String resource = server.capacity().name(index);
    Long factor =
        server.overcommit().size() == 0 ? null : server.overcommit().toThousandths().get(resource);
    return factor == null
        ? size(resource)
        : BigDecimal.valueOf(size(resource))
            .multiply(BigDecimal.valueOf(factor, 3))
            .min(BigDecimal.valueOf(Resources.MAX_THOUSANDTHS))
            .longValue();
  }

  /** Returns why a job may not come, though it might stay if it were here; null if it may. */
  @Nullable String refusal(Job job) {
    if (!job.tolerates().containsAll(server.taints())) {
      return "has a taint that the job does not tolerate";
    }
    for (int i = 0; i < server.overcommit().size(); i++) {
      String resource = server.overcommit().name(i);
      if (job.load().thousandths(resource) > size(resource)) {
        return "is smaller in " + resource + " than the job";
      }
    }
    return null;
  }

  private boolean suits(Job job) {
    return (job.requires().isEmpty()
            || server.labels().entrySet().containsAll(job.requires().entrySet()))
        && (job.requiresAny().isEmpty()
            || job.requiresAny().entrySet().stream().allMatch(this::has))
        && (job.forbids().isEmpty() || job.forbids().entrySet().stream().noneMatch(this::has));
  }

  private boolean has(Map.Entry<String, List<String>> choice) {
    String value =
        choice.getKey().equals("server") ? server.id() : server.labels().get(choice.getKey());
    return value != null && choice.getValue().contains(value);
  }

  Server server() {
    return server;
  }

  void start(Job job) {
    count(job, 1);
  }

  void end(Job job) {
    count(job, -1);
  }

  private void count(Job job, int sign) {
    jobs += sign;
    Resources load = job.load();
    for (int i = 0; i < load.size(); i++) {
      long amount = load.thousandths(i);
      int index = indexOf(load.name(i));
      if (index >= 0) {
        upperSum[index] += sign * (amount >> HALF);
        lowerSum[index] += sign * (amount & LOWER_HALF);
      } else if (amount > 0) {
        lackingResources += sign;
      }
    }
    if (!suits(job)) {
      lackingLabels += sign;
    }
    for (String id : job.groups()) {
      Integer most = Objects.requireNonNull(groups.get(id)).maxPer().get("server");
      if (most != null) {
        int size = members.merge(id, sign, Integer::sum);
        beyondMaxPer += Math.max(size, most) - Math.max(size - sign, most);
      }
    }
    String group = job.antiAffinity();
    if (group != null && !group.isEmpty()) {
      int size = groupSizes.merge(group, sign, Integer::sum);
      sharingGroups += Math.max(size, 1) - Math.max(size - sign, 1);
    }
  }

  private int indexOf(String resource) {
    for (int i = 0; i < upperSum.length; i++) {
      if (server.capacity().name(i).equals(resource)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns what is wrong for a job that has arrived. Conflicts among the others do not count. */
  @Nullable String violationFor(Job job) {
    String overload = overload();
    if (overload != null) {
      return overload;
    }
    if (groupSizes.getOrDefault(job.antiAffinity(), 0) > 1) {
      return "shared by two jobs of one anti-affinity group";
    }
    for (String id : job.groups()) {
      if (members.getOrDefault(id, 0)
          > requireNonNull(groups.get(id)).maxPer().getOrDefault("server", 0)) {
        return "holding too many jobs of one group";
      }
    }
    return suits(job)
        ? null
        : "without a label that a job on it requires, or with one that it forbids";
  }

  private @Nullable String overload() {
    for (int i = 0; i < upperSum.length; i++) {
      long capacity = usable[i];
      long upperExcess = upperSum[i] + (lowerSum[i] >> HALF) - (capacity >> HALF);
      if (upperExcess > 0
          || (upperExcess == 0 && (lowerSum[i] & LOWER_HALF) > (capacity & LOWER_HALF))) {
        return "over capacity in " + server.capacity().name(i);
      }
    }
    return lackingResources > 0 ? "without a resource that a job on it needs" : null;
  }

  /** Returns a rule that the server breaks, or null if it is legal. */
  @Nullable String violation() {
    String overload = overload();
    if (overload != null) {
      return overload;
    }
    if (sharingGroups > 0) {
      return "shared by two jobs of one anti-affinity group";
    }
    if (beyondMaxPer > 0) {
      return "holding too many jobs of one group";
    }
    if (lackingLabels > 0) {
      return "without a label that a job on it requires, or with one that it forbids";
    }
    return jobs > 0 && !server.state().keepsJobs() ? server.state() + " but not empty" : null;
  }
}
