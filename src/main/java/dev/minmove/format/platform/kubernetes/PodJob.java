package dev.minmove.format.platform.kubernetes;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.format.platform.kubernetes.KubeObject.KubePod;
import dev.minmove.format.platform.kubernetes.KubeObject.PodOwner;
import dev.minmove.format.platform.kubernetes.KubeObject.PodStage;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An unfinished pod, with the rules that have been found for it so far. */
final class PodJob {
  /** Values that one job's rules may list in all. Each replica repeats them. */
  static final int MAX_LISTED = 256;

  private static final String TOO_LONG = "with a rule that would list too many nodes or groups";

  private final KubePod pod;
  private final @Nullable KubeNode node;
  private final ClusterNodes nodes;
  private final Map<String, List<String>> requiresAny = new TreeMap<>();
  private final Map<String, List<String>> forbids = new TreeMap<>();
  private final List<String> groups = new ArrayList<>(0);
  private @Nullable String whyPinned;

  PodJob(KubePod pod, @Nullable KubeNode node, ClusterNodes nodes) {
    this.pod = pod;
    this.node = node;
    this.nodes = nodes;
  }

  KubePod pod() {
    return pod;
  }

  PodDemands demands() {
    return pod.demands();
  }

  @Nullable KubeNode node() {
    return node;
  }

  /** Returns its node's value of a label; null if it has no node, or the node no such label. */
  @Nullable String domain(String label) {
    return node == null ? null : node.labels().get(label);
  }

  /** Returns whether it is a fact that others must keep to, and a member of no group. */
  boolean isFixed() {
    return pod.owner() == PodOwner.NODE
        || pod.stage() == PodStage.TERMINATING
        || pod.demands().bindsHostAddress();
  }

  @Nullable String whyPinned() {
    return whyPinned;
  }

  boolean staysPut() {
    return isFixed() || whyPinned != null;
  }

  /** Keeps it where it is. One that has no node is left out instead. The first reason counts. */
  void pin(String reason) {
    if (whyPinned == null) {
      whyPinned = reason;
    }
  }

  void join(String group) {
    if (groups.size() < Limits.MAX_GROUPS_PER_JOB) {
      groups.add(group);
    } else {
      pin(TOO_LONG);
    }
  }

  /** Asks that its node has one of these values, whether it moves or not. */
  void require(String label, Collection<String> values) {
    if (fits(values)) {
      List<String> before = requiresAny.get(label);
      List<String> both =
          before == null ? List.copyOf(values) : before.stream().filter(values::contains).toList();
      if (both.isEmpty()) {
        pin("with rules that no node meets");
      } else {
        requiresAny.put(label, both);
      }
    }
  }

  /** Asks that its node has none of these values, whether it moves or not. */
  void forbid(String label, Collection<String> values) {
    if (!values.isEmpty() && fits(values)) {
      Set<String> all = new HashSet<>(values);
      all.addAll(forbids.getOrDefault(label, List.of()));
      forbids.put(label, List.copyOf(all));
    }
  }

  /** Lets it enter only these domains. It may stay where it is. */
  void enterOnly(String label, Set<String> domains) {
    String own = domain(label);
    if (node != null && own == null) {
      pin("on a node without the label " + label + ", which a rule between pods names");
    } else if (own == null || domains.contains(own)) {
      require(label, domains);
    } else if (fits(domains)) {
      Set<String> wider = new HashSet<>(domains);
      wider.add(own);
      require(label, wider);
      neverReenter(label);
    }
  }

  /** Lets it enter only the nodes that have a label, whatever its value. */
  void enterOnlyWith(String label) {
    if (nodes.lacking(label).size() <= nodes.values(label).size()) {
      neverEnter(Server.ID_LABEL, nodes.lacking(label));
    } else {
      enterOnly(label, nodes.values(label));
    }
  }

  /** Lets it enter none of these domains. It may stay where it is. */
  void neverEnter(String label, Set<String> domains) {
    String own = domain(label);
    if (own == null || !domains.contains(own)) {
      forbid(label, domains);
    } else if (fits(domains)) {
      forbid(label, domains.stream().filter(each -> !each.equals(own)).toList());
      neverReenter(label);
    }
  }

  /** Bars the other nodes of its own domain, where the scheduler would not take it again. */
  void neverReenter(String label) {
    String own = domain(label);
    if (node != null && own != null && fits(nodes.namesIn(label, own))) {
      List<String> others = new ArrayList<>(nodes.namesIn(label, own));
      others.remove(node.id());
      forbid(Server.ID_LABEL, others);
    }
  }

  private boolean fits(Collection<String> values) {
    int listed = values.size();
    for (Map<String, List<String>> rule : List.of(requiresAny, forbids)) {
      for (List<String> each : rule.values()) {
        listed += each.size();
      }
    }
    if (listed > MAX_LISTED) {
      pin(TOO_LONG);
    }
    return listed <= MAX_LISTED;
  }

  /** A pod cannot be moved while it runs: it is evicted, and another is started in its place. */
  Job toJob(Resources load, List<String> tolerates) {
    // A pinned pod keeps no rule on its node: if one were broken, nothing could mend it.
    boolean free = whyPinned == null;
    return new Job(
        pod.id(),
        load,
        pod.node(),
        !free,
        1,
        null,
        free ? pod.demands().nodeSelector() : Map.of(),
        free ? tolerates : List.of(),
        free ? requiresAny : Map.of(),
        free ? forbids : Map.of(),
        Migration.RESTART,
        pod.demands().priority(),
        groups,
        null);
  }
}
