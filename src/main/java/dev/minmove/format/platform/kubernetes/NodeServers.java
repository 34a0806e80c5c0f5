package dev.minmove.format.platform.kubernetes;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.format.platform.kubernetes.KubeObject.KubePod;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeTaint;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Makes the servers, with the resources that pods request and the room that is not theirs. */
final class NodeServers {
  /** What a kubelet allows unless it is told otherwise, in thousandths. */
  private static final long DEFAULT_PODS = 110_000;

  private final ConversionNotes notes;
  private final Set<String> resources =
      new TreeSet<>(List.of(GuestSizing.CPU, GuestSizing.MEMORY, PodRequests.PODS));
  private final Map<String, Map<String, Long>> reserved = new HashMap<>();
  private final Set<String> ofUnknownRoom = new HashSet<>();

  NodeServers(ConversionNotes notes) {
    this.notes = notes;
  }

  /** Returns a pod's requests, and makes sure that the servers list each of their resources. */
  Resources load(KubePod pod) {
    Resources requests = pod.requests();
    if (requests == null) {
      if (pod.node() != null) {
        ofUnknownRoom.add(pod.node());
      }
      return GuestSizing.amounts(0, 0).and(PodRequests.PODS, 1);
    }
    for (int i = 0; i < requests.size(); i++) {
      resources.add(requests.name(i));
    }
    return requests;
  }

  void reserve(KubeNode node, KubePod pod) {
    Map<String, Long> sum = reserved.computeIfAbsent(node.id(), absent -> new HashMap<>());
    load(pod)
        .toThousandths()
        .forEach(
            (name, amount) ->
                sum.merge(name, amount, (a, b) -> Math.min(a + b, Resources.MAX_THOUSANDTHS)));
  }

  List<Server> build(ClusterNodes nodes, List<Job> jobs, List<Group> groups) {
    Set<String> named = new HashSet<>();
    for (Job job : jobs) {
      named.addAll(job.requires().keySet());
      named.addAll(job.requiresAny().keySet());
      named.addAll(job.forbids().keySet());
    }
    groups.forEach(group -> named.addAll(group.maxPer().keySet()));
    return nodes.all().stream().map(node -> server(node, named)).toList();
  }

  private Server server(KubeNode node, Set<String> namedLabels) {
    Map<String, Long> capacity = new HashMap<>();
    resources.forEach(name -> capacity.put(name, node.allocatable().thousandths(name)));
    if (!node.allocatable().toThousandths().containsKey(PodRequests.PODS)) {
      capacity.put(PodRequests.PODS, DEFAULT_PODS);
    }
    return new Server(
        node.id(),
        Resources.ofThousandths(capacity),
        state(node),
        labels(node, namedLabels),
        Resources.ofThousandths(reserved.getOrDefault(node.id(), Map.of())),
        Resources.NONE,
        node.taints().stream().map(KubeTaint::text).toList(),
        null);
  }

  private ServerState state(KubeNode node) {
    ServerState state = ClusterNodes.state(node);
    if (state == ServerState.CORDONED && !node.ready()) {
      notes.count("cordoned", "node", "not ready, but not known to be dead", node.id());
    } else if (state == ServerState.ACTIVE && ofUnknownRoom.contains(node.id())) {
      notes.count("cordoned", "node", "with a pod whose requests cannot be read", node.id());
      return ServerState.CORDONED;
    }
    return state;
  }

  /** Feature discovery gives a node more labels than a fleet takes; most of them decide nothing. */
  private static Map<String, String> labels(KubeNode node, Set<String> named) {
    Map<String, String> labels = new HashMap<>(node.labels());
    labels.remove(Server.ID_LABEL);
    int length =
        labels.entrySet().stream()
            .mapToInt(label -> label.getKey().length() + label.getValue().length())
            .sum();
    if (labels.size() > Limits.MAX_LABELS || length > Limits.MAX_LABELS_LENGTH) {
      labels.keySet().removeIf(key -> !named.contains(key) && !key.startsWith("topology."));
    }
    return labels;
  }
}
