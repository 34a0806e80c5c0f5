package dev.minmove.format.platform.kubernetes;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.platform.kubernetes.KubeObject.DisruptionBudget;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.format.platform.kubernetes.KubeObject.KubePod;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeTaint;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeVolume;
import dev.minmove.format.platform.kubernetes.KubeObject.PodOwner;
import dev.minmove.format.platform.kubernetes.KubeObject.PodStage;
import dev.minmove.format.platform.kubernetes.KubeObject.VolumeClaim;
import dev.minmove.format.platform.kubernetes.PodDemands.KubeToleration;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A cluster's objects as a snapshot. The order in which they are listed makes no difference. */
public final class KubernetesMapping {
  private static final String POD = "pod";

  private final Collection<KubeObject> objects;
  private final ConversionNotes notes;
  private final NodeServers servers;

  private KubernetesMapping(Collection<KubeObject> objects, ConversionNotes notes) {
    this.objects = objects;
    this.notes = notes;
    servers = new NodeServers(notes);
  }

  /** Converts the objects. Of two with the same kind and id, the later counts. */
  public static Conversion convert(Collection<KubeObject> objects, ConversionNotes notes) {
    return notes.attachTo(new KubernetesMapping(objects, notes).problem());
  }

  private Problem problem() {
    ClusterNodes nodes = sizedNodes();
    ClusterPods pods = unfinishedPods(nodes);
    NodeRules nodeRules = new NodeRules(nodes);
    nodeRules.applyVolumes(pods, all(VolumeClaim.class), all(KubeVolume.class));
    nodeRules.applyAffinities(pods);
    BudgetRules.apply(List.copyOf(all(DisruptionBudget.class).values()), pods);
    new NeighbourRules(nodes, pods).apply();
    new SpreadRules(nodes, pods).apply();
    List<Job> jobs = jobs(nodes, pods);
    List<Group> groups = pods.groups();
    return new Problem(servers.build(nodes, jobs, groups), jobs, groups);
  }

  private <T extends KubeObject> Map<String, T> all(Class<T> kind) {
    Map<String, T> byId = new TreeMap<>();
    for (KubeObject object : objects) {
      if (kind.isInstance(object)) {
        byId.put(object.id(), kind.cast(object));
      }
    }
    return byId;
  }

  private ClusterNodes sizedNodes() {
    List<KubeNode> sized = new ArrayList<>();
    for (KubeNode node : all(KubeNode.class).values()) {
      if (node.allocatable().thousandths(GuestSizing.CPU) > 0
          && node.allocatable().thousandths(GuestSizing.MEMORY) > 0) {
        sized.add(node);
      } else {
        notes.leftOut("node", "without allocatable cpu and memory", node.id());
      }
    }
    return new ClusterNodes(sized);
  }

  private ClusterPods unfinishedPods(ClusterNodes nodes) {
    List<PodJob> pods = new ArrayList<>();
    for (KubePod pod : all(KubePod.class).values()) {
      KubeNode node = pod.node() == null ? null : nodes.named(pod.node());
      if (pod.stage() == PodStage.FINISHED) {
        notes.leftOut("finished pod", "", pod.id());
      } else if (node == null && pod.node() != null) {
        notes.leftOut(POD, "on a node that is not listed, or has no sizes", pod.id());
      } else if (node == null && pod.owner() == PodOwner.NODE) {
        notes.leftOut(POD, "of a DaemonSet, with no node yet", pod.id());
      } else {
        PodJob job = new PodJob(pod, node, nodes);
        pinIfTied(job, node != null && !node.ready() && ClusterNodes.state(node).keepsJobs());
        pods.add(job);
      }
    }
    return new ClusterPods(pods);
  }

  private static void pinIfTied(PodJob job, boolean onSilentNode) {
    String obstacle = job.demands().obstacle();
    if (job.pod().stage() == PodStage.TERMINATING) {
      job.pin("being deleted");
    } else if (job.pod().stage() == PodStage.GATED) {
      job.pin("behind a scheduling gate");
    } else if (job.pod().requests() == null) {
      job.pin("with requests that cannot be read");
    } else if (obstacle != null) {
      job.pin(obstacle);
    } else if (job.demands().bindsHostAddress()) {
      job.pin("with a port on one address of the host");
    } else if (onSilentNode) {
      job.pin("on a node that is not ready");
    }
  }

  private List<Job> jobs(ClusterNodes nodes, ClusterPods pods) {
    // Taints of nodes that take nobody are passed over: one failing node would change every job.
    List<KubeTaint> taints =
        nodes.all().stream()
            .filter(node -> ClusterNodes.state(node) == ServerState.ACTIVE)
            .flatMap(node -> node.taints().stream())
            .distinct()
            .toList();
    Map<List<KubeToleration>, List<String>> tolerated = new HashMap<>();
    List<Job> jobs = new ArrayList<>();
    for (PodJob job : pods.all()) {
      KubePod pod = job.pod();
      KubeNode node = job.node();
      String whyPinned = job.whyPinned();
      if (node != null && pod.owner() == PodOwner.NODE) {
        servers.reserve(node, pod);
        notes.count("reserved room for", POD, "of a DaemonSet or the kubelet", pod.id());
      } else if (node == null && whyPinned != null) {
        notes.leftOut("unscheduled pod", whyPinned, pod.id());
      } else {
        if (whyPinned != null) {
          notes.pinned(POD, whyPinned, pod.id());
        } else if (node != null && pod.owner() == PodOwner.NOBODY) {
          notes.count("may move", POD, "that no controller would start again", pod.id());
        }
        List<String> tolerates =
            tolerated.computeIfAbsent(
                pod.demands().tolerations(),
                tolerations ->
                    taints.stream()
                        .filter(pod.demands()::tolerates)
                        .map(KubeTaint::text)
                        .limit(Limits.MAX_TAINTS)
                        .toList());
        jobs.add(job.toJob(servers.load(pod), tolerates));
      }
    }
    return jobs;
  }
}
