package dev.minmove.solver.paper;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.JobKind;
import java.util.HashMap;
import java.util.Map;

/** Prunes nodes that differ from another only in which of two interchangeable jobs went where. */
final class Symmetry {
  private static final int NO_TWIN = -1;

  private final PaperNode node;
  private final Instance instance;
  private final int[] earlierTwin;

  /** Takes the order in which the search decides the jobs. */
  Symmetry(PaperNode node, int[] order) {
    this.node = node;
    instance = node.instance();
    earlierTwin = new int[instance.jobs()];
    Map<Map.Entry<JobKind, Integer>, Integer> latest = new HashMap<>();
    for (int job : order) {
      Integer twin = latest.put(Map.entry(new JobKind(instance, job), instance.home(job)), job);
      earlierTwin[job] = twin == null ? NO_TWIN : twin;
    }
  }

  /**
   * Returns whether committing a job to a server is covered by another node. Twins, which are
   * interchangeable and share a home, can be permuted at no cost; so only the arrangement is kept
   * in which they take servers in rising order and those that stay come last.
   */
  boolean covers(int job, int server) {
    int twin = earlierTwin[job];
    return twin != NO_TWIN && rank(job, server) < rank(twin, node.servers()[twin]);
  }

  private int rank(int job, int server) {
    return server == instance.home(job) ? Integer.MAX_VALUE : server;
  }
}
