package dev.minmove.format.platform.kubernetes;

import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeVolume;
import dev.minmove.format.platform.kubernetes.KubeObject.VolumeClaim;
import dev.minmove.format.platform.kubernetes.KubeSelector.LabelRequirement;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Turns what ties a pod to nodes into rules: its node affinity, and that of its volumes. */
final class NodeRules {
  /** The values that a label must have one of, or none of. */
  private record LabelChoice(String label, boolean required, List<String> values) {}

  private final ClusterNodes nodes;
  private final Map<NodeTerms, List<LabelChoice>> choices = new HashMap<>();

  NodeRules(ClusterNodes nodes) {
    this.nodes = nodes;
  }

  void applyAffinities(ClusterPods pods) {
    for (PodJob job : ClusterPods.unfixed(pods.all())) {
      apply(job.demands().nodeAffinity(), job);
    }
  }

  void applyVolumes(
      ClusterPods pods, Map<String, VolumeClaim> claims, Map<String, KubeVolume> volumes) {
    pods.by(job -> job.demands().claims())
        .forEach(
            (id, users) -> {
              VolumeClaim claim = claims.get(id);
              KubeVolume volume = claim == null ? null : volumes.get(claim.volume());
              for (PodJob job : ClusterPods.unfixed(users)) {
                if (claim == null || volume == null) {
                  job.pin("with a volume claim that is unbound, or not listed with its volume");
                } else if (volume.reach() == null) {
                  job.pin("with a volume that does not say which nodes can reach it");
                } else if (users.size() > 1 && !claim.manyNodes()) {
                  job.pin("sharing a volume that only one node can mount");
                } else {
                  apply(volume.reach(), job);
                }
              }
            });
  }

  private void apply(NodeTerms affinity, PodJob job) {
    for (LabelChoice choice : choices.computeIfAbsent(affinity, this::translate)) {
      if (choice.required) {
        job.require(choice.label, choice.values);
      } else {
        job.forbid(choice.label, choice.values);
      }
    }
  }

  /** Speaks of labels where it can, and else names the nodes that match today. */
  private List<LabelChoice> translate(NodeTerms affinity) {
    List<LabelChoice> byLabel = new ArrayList<>();
    List<String> labels =
        affinity.terms().stream()
            .flatMap(term -> term.requirements().stream())
            .map(LabelRequirement::key)
            .distinct()
            .toList();
    if (affinity.terms().size() == 1) {
      affinity.terms().get(0).requirements().forEach(each -> byLabel.add(translate(each)));
    } else if (labels.size() == 1) {
      String label = labels.get(0);
      byLabel.add(
          choice(
              label, affinity.matches(Map.of()), value -> affinity.matches(Map.of(label, value))));
    } else {
      return List.of(byName(affinity));
    }
    int listed = byLabel.stream().mapToInt(choice -> choice.values.size()).sum();
    return listed <= PodJob.MAX_LISTED ? byLabel : List.of(byName(affinity));
  }

  private LabelChoice translate(LabelRequirement requirement) {
    return switch (requirement.operator()) {
      case "In" -> new LabelChoice(requirement.key(), true, requirement.values());
      case "NotIn" -> new LabelChoice(requirement.key(), false, requirement.values());
      default -> choice(requirement.key(), requirement.matches(null), requirement::matches);
    };
  }

  private LabelChoice choice(String label, boolean mayBeAbsent, Predicate<String> matches) {
    Predicate<String> listed = mayBeAbsent ? matches.negate() : matches;
    return new LabelChoice(
        label, !mayBeAbsent, nodes.values(label).stream().filter(listed).toList());
  }

  private LabelChoice byName(NodeTerms affinity) {
    List<String> matching = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (KubeNode node : nodes.all()) {
      (affinity.matches(node.labels()) ? matching : others).add(node.id());
    }
    return matching.size() <= others.size()
        ? new LabelChoice(Server.ID_LABEL, true, matching)
        : new LabelChoice(Server.ID_LABEL, false, others);
  }
}
