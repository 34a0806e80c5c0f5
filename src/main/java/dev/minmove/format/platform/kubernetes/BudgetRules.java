package dev.minmove.format.platform.kubernetes;

import dev.minmove.format.platform.kubernetes.KubeObject.DisruptionBudget;
import dev.minmove.format.platform.kubernetes.KubeObject.PodStage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Turns disruption budgets into {@code maxMoving}. */
final class BudgetRules {
  private BudgetRules() {}

  static void apply(List<DisruptionBudget> budgets, ClusterPods pods) {
    Set<PodJob> covered = new HashSet<>();
    for (DisruptionBudget budget : budgets) {
      List<PodJob> matched =
          pods.matching(budget.namespace(), budget.selector()).stream()
              .filter(job -> job.pod().stage() != PodStage.TERMINATING)
              .toList();
      int allowed = allowed(budget, matched);
      List<PodJob> members =
          ClusterPods.unfixed(matched).stream().filter(job -> job.node() != null).toList();
      for (PodJob job : members) {
        if (allowed < 1) {
          job.pin("under a disruption budget that allows no eviction now");
        } else if (!covered.add(job)) {
          job.pin("under two disruption budgets, for which the API refuses every eviction");
        }
      }
      if (allowed >= 1 && !members.isEmpty()) {
        pods.group("budget:" + budget.id(), members, group -> group.withMaxMoving(allowed));
      }
    }
  }

  /**
   * Returns what the budget allows when all its pods are healthy, or what its controller allows now
   * if that is less. The API evicts pods that are not running yet whatever the controller says.
   */
  private static int allowed(DisruptionBudget budget, List<PodJob> matched) {
    int expected = Math.max(budget.expectedPods(), matched.size());
    long placed = matched.stream().filter(job -> job.node() != null).count();
    long allowed;
    try {
      if (!budget.maxUnavailable().isEmpty()) {
        allowed = scaled(budget.maxUnavailable(), expected) - (expected - placed);
      } else {
        allowed =
            placed
                - (budget.minAvailable().isEmpty() ? 0 : scaled(budget.minAvailable(), expected));
      }
    } catch (NumberFormatException e) {
      allowed = 0;
    }
    Integer now = budget.disruptionsAllowed();
    if (now != null && matched.stream().anyMatch(job -> job.pod().stage() == PodStage.RUNNING)) {
      allowed = Math.min(allowed, now);
    }
    return (int) Math.max(0, Math.min(allowed, Integer.MAX_VALUE));
  }

  /** Reads a number, or a percentage, which is rounded up. */
  private static long scaled(String amount, int total) {
    return amount.endsWith("%")
        ? ((long) Integer.parseInt(amount.substring(0, amount.length() - 1)) * total + 99) / 100
        : Integer.parseInt(amount);
  }
}
