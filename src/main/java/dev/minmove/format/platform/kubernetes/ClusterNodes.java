package dev.minmove.format.platform.kubernetes;

import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The nodes, by name and by the values of their labels. The nodes with one value are a domain. */
final class ClusterNodes {
  private static final String HOSTNAME = "kubernetes.io/hostname";
  private static final String OUT_OF_SERVICE = "node.kubernetes.io/out-of-service";

  private final Map<String, KubeNode> byName = new LinkedHashMap<>();
  private final Map<String, Map<String, List<String>>> domains = new HashMap<>();
  private final Map<String, Set<String>> lacking = new HashMap<>();
  private final boolean hostnamesAreUnique;

  ClusterNodes(List<KubeNode> nodes) {
    nodes.forEach(node -> byName.put(node.id(), node));
    hostnamesAreUnique = domains(HOSTNAME).values().stream().allMatch(names -> names.size() == 1);
  }

  /** A node that stops answering is not known to be dead, until an operator says so by a taint. */
  static ServerState state(KubeNode node) {
    if (node.taints().stream().anyMatch(taint -> taint.key().equals(OUT_OF_SERVICE))) {
      return ServerState.DOWN;
    }
    return node.unschedulable() || !node.ready() ? ServerState.CORDONED : ServerState.ACTIVE;
  }

  Collection<KubeNode> all() {
    return byName.values();
  }

  @Nullable KubeNode named(String name) {
    return byName.get(name);
  }

  /** Returns the label that stands for a topology key in a snapshot's rules. */
  String scope(String topology) {
    return topology.equals(HOSTNAME) && hostnamesAreUnique ? Server.ID_LABEL : topology;
  }

  Set<String> values(String label) {
    return domains(label).keySet();
  }

  /** Returns the names of the nodes that do not have a label. */
  Set<String> lacking(String label) {
    return lacking.computeIfAbsent(
        label,
        key ->
            all().stream()
                .filter(node -> !node.labels().containsKey(key))
                .map(KubeNode::id)
                .collect(Collectors.toSet()));
  }

  List<String> namesIn(String label, String value) {
    return domains(label).getOrDefault(value, List.of());
  }

  private Map<String, List<String>> domains(String label) {
    return domains.computeIfAbsent(label, this::findDomains);
  }

  private Map<String, List<String>> findDomains(String label) {
    Map<String, List<String>> found = new HashMap<>();
    for (KubeNode node : all()) {
      String value = node.labels().get(label);
      if (value != null) {
        found.computeIfAbsent(value, absent -> new ArrayList<>()).add(node.id());
      }
    }
    return found;
  }
}
