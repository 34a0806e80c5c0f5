package dev.minmove.solver.verify;

import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One server, and what it holds while a repair is executed. */
final class CheckedServer {
  private static final int HALF = 32;
  private static final long LOWER_HALF = (1L << HALF) - 1;

  private final Server server;
  // The halves of each amount are summed apart, so that no number of jobs overflows a sum.
  private final long[] upperSum;
  private final long[] lowerSum;
  private final Map<String, Integer> groupSizes = new HashMap<>();
  private int jobs;
  private int sharingGroups;
  private int lackingLabels;
  private int lackingResources;

  CheckedServer(Server server) {
    this.server = server;
    upperSum = new long[server.capacity().size()];
    lowerSum = new long[upperSum.length];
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
    if (!job.requires().isEmpty()
        && !server.labels().entrySet().containsAll(job.requires().entrySet())) {
      lackingLabels += sign;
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

  /** Returns a rule that the server breaks, or null if it is legal. */
  @Nullable String violation() {
    for (int i = 0; i < upperSum.length; i++) {
      long capacity = server.capacity().thousandths(i);
      long upperExcess = upperSum[i] + (lowerSum[i] >> HALF) - (capacity >> HALF);
      if (upperExcess > 0
          || (upperExcess == 0 && (lowerSum[i] & LOWER_HALF) > (capacity & LOWER_HALF))) {
        return "over capacity in " + server.capacity().name(i);
      }
    }
    if (lackingResources > 0) {
      return "without a resource that a job on it needs";
    }
    if (sharingGroups > 0) {
      return "shared by two jobs of one anti-affinity group";
    }
    if (lackingLabels > 0) {
      return "without a label that a job on it requires";
    }
    return jobs > 0 && !server.state().keepsJobs() ? server.state() + " but not empty" : null;
  }
}
