package dev.minmove.format.platform.kubernetes;

import static dev.minmove.format.platform.kubernetes.ClusterPods.byDomain;
import static dev.minmove.format.platform.kubernetes.ClusterPods.unfixed;

import dev.minmove.format.platform.kubernetes.KubeObject.PodStage;
import dev.minmove.format.platform.kubernetes.PodDemands.PodTerm;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns what pods ask of one another into rules: anti-affinity, host ports and affinity. */
final class NeighbourRules {
  private final ClusterNodes nodes;
  private final ClusterPods pods;

  NeighbourRules(ClusterNodes nodes, ClusterPods pods) {
    this.nodes = nodes;
    this.pods = pods;
  }

  void apply() {
    pods.by(job -> job.demands().hostPorts())
        .forEach((port, users) -> keepApart("port:" + port, Server.ID_LABEL, users, users));
    pods.by(job -> job.demands().apart()).forEach(this::antiAffinity);
    pods.by(job -> job.demands().preferablyApart()).forEach(this::preferApart);
    pods.by(job -> job.demands().beside()).forEach(this::affinity);
  }

  private void antiAffinity(PodTerm term, List<PodJob> owners) {
    String label = nodes.scope(term.topology());
    if (term.isDecidable()) {
      keepApart("apart:" + term.text(), label, owners, pods.matching(term));
    } else {
      owners.forEach(job -> job.pin("with a rule that selects namespaces by their labels"));
      keepOut(pods.matching(term), label, owners);
    }
  }

  /**
   * No owner may share a domain with a matched pod, whichever of them arrives. A group says that
   * only where both are the same pods. Otherwise one side stands still, and the other avoids it.
   */
  private void keepApart(String name, String label, List<PodJob> owners, List<PodJob> matched) {
    List<PodJob> members = unfixed(owners);
    List<PodJob> avoided = unfixed(matched);
    if (avoided.isEmpty() || members.isEmpty() || formGroup(members, avoided, label)) {
      keepOut(members, label, matched.stream().filter(PodJob::isFixed).toList());
      keepOut(avoided, label, owners.stream().filter(PodJob::isFixed).toList());
      if (!avoided.isEmpty() && members.size() > 1) {
        pods.group(name, members, group -> group.withMaxPer(Map.of(label, 1)));
        byDomain(members, label).values().stream()
            .filter(crowd -> crowd.size() > 1)
            .forEach(crowd -> crowd.forEach(job -> job.neverReenter(label)));
      }
    } else {
      members.forEach(job -> job.pin("with an anti-affinity to pods that do not share it"));
      keepOut(avoided, label, owners);
    }
  }

  /** The scheduler lets any number share a node that lacks the label, and a group does not. */
  private static boolean formGroup(List<PodJob> owners, List<PodJob> matched, String label) {
    List<PodJob> unlabelled = owners.stream().filter(job -> job.domain(label) == null).toList();
    return new HashSet<>(owners).equals(new HashSet<>(matched))
        && standApart(unlabelled, Server.ID_LABEL);
  }

  private static boolean standApart(List<PodJob> members, String label) {
    return byDomain(members, label).values().stream().allMatch(crowd -> crowd.size() == 1);
  }

  private static void keepOut(List<PodJob> movers, String label, List<PodJob> standing) {
    Set<String> taken = byDomain(standing, label).keySet();
    for (PodJob job : movers) {
      if (!job.staysPut()) {
        job.neverEnter(label, taken);
      }
    }
  }

  /** A preference that holds is kept if it can be. One that does not is no reason to move a pod. */
  private void preferApart(PodTerm term, List<PodJob> owners) {
    String label = nodes.scope(term.topology());
    List<PodJob> members = unfixed(owners);
    if (members.size() > 1
        && term.isDecidable()
        && standApart(members, label)
        && formGroup(members, unfixed(pods.matching(term)), label)) {
      pods.group(
          "preferably-apart:" + term.text(),
          members,
          group -> group.withMaxPer(Map.of(label, 1)).withSoft(true));
    }
  }

  /**
   * An owner needs a matched pod in its domain. Where all share a node, they move as one. Otherwise
   * one matched pod stays in each domain that has an owner, and owners enter only such domains.
   */
  private void affinity(PodTerm term, List<PodJob> owners) {
    String label = nodes.scope(term.topology());
    Set<PodJob> owning = new HashSet<>(owners);
    List<PodJob> matched =
        pods.matching(term).stream()
            .filter(job -> job.pod().stage() != PodStage.TERMINATING)
            .toList();
    List<PodJob> others = matched.stream().filter(job -> !owning.contains(job)).toList();
    // The scheduler asks for one pod that matches all of an owner's terms at once.
    boolean plain =
        term.isDecidable() && owners.stream().allMatch(job -> job.demands().beside().size() == 1);
    List<PodJob> all = new ArrayList<>(owners);
    all.addAll(others);
    if (plain
        && label.equals(Server.ID_LABEL)
        && (others.isEmpty() ? matched.size() == owners.size() : matched.size() == 1)
        && all.stream().noneMatch(job -> job.isFixed() || job.node() == null)
        && byDomain(all, label).size() == 1) {
      pods.group("together:" + term.text(), all, group -> group.withTogether(true));
      all.forEach(job -> job.enterOnlyWith(term.topology()));
      return;
    }
    Set<String> anchored = anchor(others, label, byDomain(owners, label).keySet());
    for (PodJob job : unfixed(owners)) {
      if (plain && !anchored.isEmpty() && matched.size() == others.size()) {
        job.enterOnly(label, anchored);
        job.enterOnlyWith(term.topology());
      } else {
        job.pin("with an affinity to other pods that no rule here can state");
      }
    }
  }

  /** Keeps one pod in each of the needed domains, and returns all domains in which one stays. */
  private static Set<String> anchor(List<PodJob> candidates, String label, Set<String> needed) {
    Set<String> anchored = new HashSet<>();
    byDomain(candidates, label)
        .forEach(
            (domain, there) -> {
              if (there.stream().anyMatch(PodJob::staysPut)) {
                anchored.add(domain);
              } else if (needed.contains(domain)) {
                there.get(0).pin("needed in place by the affinity of other pods");
                anchored.add(domain);
              }
            });
    return anchored;
  }
}
