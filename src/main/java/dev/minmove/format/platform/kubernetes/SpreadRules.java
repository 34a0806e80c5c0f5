package dev.minmove.format.platform.kubernetes;

import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.format.platform.kubernetes.KubeObject.PodStage;
import dev.minmove.format.platform.kubernetes.PodDemands.KubeToleration;
import dev.minmove.format.platform.kubernetes.PodDemands.SpreadConstraint;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns topology spread constraints into groups. The scheduler lets a pod enter a domain if that
 * then holds at most {@code maxSkew} more than the emptiest. So as long as every domain keeps as
 * many as the emptiest has now, that number plus {@code maxSkew} is a safe {@code maxPer}.
 */
final class SpreadRules {
  /** What decides which nodes a constraint counts. */
  private record CountedNodes(
      String topology,
      List<String> allTopologies,
      Map<String, String> nodeSelector,
      NodeTerms nodeAffinity,
      boolean honoursTaints,
      List<KubeToleration> tolerations) {
    static CountedNodes of(SpreadConstraint constraint, PodDemands demands) {
      return new CountedNodes(
          constraint.topology(),
          demands.spread().stream().map(SpreadConstraint::topology).toList(),
          constraint.honoursAffinity() ? demands.nodeSelector() : Map.of(),
          constraint.honoursAffinity() ? demands.nodeAffinity() : NodeTerms.ANY,
          constraint.honoursTaints(),
          constraint.honoursTaints() ? demands.tolerations() : List.of());
    }

    boolean includes(KubeNode node) {
      return node.labels().keySet().containsAll(allTopologies)
          && nodeSelector.entrySet().stream()
              .allMatch(label -> label.getValue().equals(node.labels().get(label.getKey())))
          && nodeAffinity.matches(node.labels())
          && (!honoursTaints
              || node.taints().stream()
                  .allMatch(taint -> tolerations.stream().anyMatch(each -> each.tolerates(taint))));
    }
  }

  private record Spreading(String namespace, SpreadConstraint constraint, CountedNodes counted) {}

  private final ClusterNodes nodes;
  private final ClusterPods pods;
  private final Map<CountedNodes, Integer> domainCounts = new HashMap<>();

  SpreadRules(ClusterNodes nodes, ClusterPods pods) {
    this.nodes = nodes;
    this.pods = pods;
  }

  void apply() {
    pods.by(SpreadRules::spreadings).forEach(this::spread);
  }

  private static List<Spreading> spreadings(PodJob job) {
    if (job.isFixed() || job.demands().spread().isEmpty()) {
      return List.of();
    }
    return job.demands().spread().stream()
        .map(
            each ->
                new Spreading(job.pod().namespace(), each, CountedNodes.of(each, job.demands())))
        .distinct()
        .toList();
  }

  private void spread(Spreading spreading, List<PodJob> owners) {
    SpreadConstraint constraint = spreading.constraint;
    List<PodJob> matched =
        pods.matching(spreading.namespace, constraint.pods()).stream()
            .filter(job -> job.pod().stage() != PodStage.TERMINATING)
            .toList();
    if (!new HashSet<>(matched).equals(new HashSet<>(owners))) {
      owners.forEach(job -> job.pin("with a spread over pods that do not share it"));
      return;
    }
    List<PodJob> members = new ArrayList<>();
    for (PodJob job : owners) {
      KubeNode node = job.node();
      if (node == null || spreading.counted.includes(node)) {
        members.add(job);
      } else {
        job.pin("with a spread, on a node that it does not count");
      }
    }
    String label = nodes.scope(constraint.topology());
    int domains = domainCounts.computeIfAbsent(spreading.counted, this::countDomains);
    Map<String, List<PodJob>> crowds = ClusterPods.byDomain(members, label);
    int floor =
        crowds.size() < Math.max(domains, constraint.minDomains())
            ? 0
            : crowds.values().stream().mapToInt(List::size).min().orElse(0);
    int most = (int) Math.min(Integer.MAX_VALUE, (long) floor + constraint.maxSkew());
    crowds.forEach((domain, crowd) -> keepFloor(crowd, floor, label, domain));
    if (members.size() > (long) most * domains) {
      members = withoutSurplus(members, crowds, label, most);
    }
    for (PodJob job : members) {
      String own = job.domain(label);
      if (own != null && crowds.getOrDefault(own, List.of()).size() > most) {
        job.neverReenter(label);
      }
      job.enterOnlyWith(constraint.topology());
    }
    // A pod that is stopped on its way within a domain is missing from that domain's floor.
    Integer maxMoving = floor > 0 && !label.equals(Server.ID_LABEL) ? 1 : null;
    if (members.size() > 1) {
      pods.group(
          "spread:"
              + spreading.namespace
              + "/"
              + constraint.pods().text()
              + "@"
              + constraint.topology(),
          members,
          group -> group.withMaxPer(Map.of(label, most)).withMaxMoving(maxMoving));
    }
  }

  private int countDomains(CountedNodes counted) {
    return (int)
        nodes.all().stream()
            .filter(counted::includes)
            .map(node -> node.labels().get(counted.topology))
            .distinct()
            .count();
  }

  private static void keepFloor(List<PodJob> crowd, int floor, String label, String domain) {
    List<PodJob> keepers =
        crowd.stream().sorted(Comparator.comparing(job -> !job.staysPut())).limit(floor).toList();
    for (PodJob job : keepers) {
      if (label.equals(Server.ID_LABEL)) {
        job.pin("needed in place by a spread over all nodes");
      } else {
        job.enterOnly(label, Set.of(domain));
      }
    }
  }

  /**
   * With more pods than the limit has places, the group could never hold. The scheduler does not
   * mind pods that are already there, so those of crowded domains stay, outside the group.
   */
  private static List<PodJob> withoutSurplus(
      List<PodJob> members, Map<String, List<PodJob>> crowds, String label, int most) {
    Set<String> crowded = new HashSet<>(crowds.keySet());
    crowded.removeIf(domain -> crowds.getOrDefault(domain, List.of()).size() <= most);
    List<PodJob> rest = new ArrayList<>();
    for (PodJob job : members) {
      if (job.node() == null || crowded.contains(job.domain(label))) {
        job.pin("with a spread that is too uneven to state as a limit");
      } else {
        job.neverEnter(label, crowded);
        rest.add(job);
      }
    }
    return rest;
  }
}
