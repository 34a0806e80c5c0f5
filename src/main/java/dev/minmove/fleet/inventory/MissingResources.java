package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.FleetContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Finds the jobs that lack a resource which nearly all others report, as when an exporter misses
 * them.
 */
public final class MissingResources {
  private static final int FEWEST_REPORTING = 3;

  /** A resource is common once this percentage of the other jobs report it. */
  private static final int COMMON_FROM = 90;

  /**
   * It stays so down to this, so that a fleet near the line does not name its jobs over and over.
   */
  private static final int COMMON_UNTIL = 70;

  private final FleetContext context;
  private final Inventory inventory;
  private List<String> common = List.of();
  private long judgedAtChange = -1;

  MissingResources(FleetContext context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
  }

  /** Notes that a job's load names more resources than before. */
  void check(JobEntry job, boolean first) {
    boolean lacks = !lackedBy(job).isEmpty();
    if (first || !lacks) {
      inventory.jobWarnings().set(job, JobWarning.NO_RESOURCE, lacks);
    }
  }

  /** Works out which resources are common. Only a change in that looks through the fleet. */
  public void update() {
    ResourceNames names = inventory.resourceNames();
    if (context.isEngineOne() || judgedAtChange == names.changes()) {
      return;
    }
    judgedAtChange = names.changes();
    List<String> before = common;
    common =
        names.inLoads().entrySet().stream()
            .filter(use -> use.getValue() >= FEWEST_REPORTING)
            .filter(
                use ->
                    100L * use.getValue()
                        >= (names.loads() - 1L)
                            * (before.contains(use.getKey()) ? COMMON_UNTIL : COMMON_FROM))
            .map(Map.Entry::getKey)
            .toList();
    if (!common.equals(before)) {
      for (JobEntry job : inventory.jobs()) {
        List<String> lacked = lackedBy(job);
        if (lacked.isEmpty() || !before.containsAll(lacked)) {
          inventory.jobWarnings().set(job, JobWarning.NO_RESOURCE, !lacked.isEmpty());
        }
      }
    }
  }

  /** Returns the common resources that a job's load does not name. */
  public List<String> lackedBy(JobEntry job) {
    List<String> lacked = new ArrayList<>(0);
    for (String name : common) {
      if (job.hasLoad() && job.indexOf(name) < 0) {
        lacked.add(name);
      }
    }
    return lacked;
  }

  public List<String> save() {
    return common;
  }

  public void restore(List<String> saved) {
    common = saved;
  }
}
