package dev.minmove.format.platform.kubernetes;

import dev.minmove.solver.Resources;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What placement needs of an object of the API, and no more: two are equal unless something changed
 * that could change the snapshot.
 */
public sealed interface KubeObject {
  /** Returns {@code namespace/name}, or the name of an object that has no namespace. */
  String id();

  /**
   * A node.
   *
   * @param labels as {@link KubeSelector#nodeLabel} spells them, with the node's name as well
   * @param taints only those that keep pods out
   */
  record KubeNode(
      String id,
      Resources allocatable,
      Map<String, String> labels,
      List<KubeTaint> taints,
      boolean unschedulable,
      boolean ready)
      implements KubeObject {}

  /**
   * A pod.
   *
   * @param node null until it is scheduled
   * @param requests null if one of them is no quantity
   */
  record KubePod(
      String id,
      String namespace,
      Map<String, String> labels,
      @Nullable String node,
      PodOwner owner,
      PodStage stage,
      @Nullable Resources requests,
      PodDemands demands)
      implements KubeObject {}

  /**
   * A PodDisruptionBudget.
   *
   * @param minAvailable a number, a percentage or ""; likewise {@code maxUnavailable}
   * @param expectedPods 0 if its controller has not said
   * @param disruptionsAllowed null if its controller has not said
   */
  record DisruptionBudget(
      String id,
      String namespace,
      KubeSelector selector,
      String minAvailable,
      String maxUnavailable,
      int expectedPods,
      @Nullable Integer disruptionsAllowed)
      implements KubeObject {}

  /**
   * A PersistentVolumeClaim.
   *
   * @param volume "" until it is bound
   * @param manyNodes whether pods on different nodes can use it at once
   */
  record VolumeClaim(String id, String volume, boolean manyNodes) implements KubeObject {}

  /**
   * A PersistentVolume.
   *
   * @param reach the nodes that can use it; null if it is tied to some, but does not say which
   */
  record KubeVolume(String id, @Nullable NodeTerms reach) implements KubeObject {}

  /** What starts a pod again once it is evicted. */
  enum PodOwner {
    /** A controller that lets the scheduler choose. */
    CONTROLLER,
    /** A DaemonSet or the kubelet, on the same node. */
    NODE,
    NOBODY
  }

  /** How far a pod has come in its life. */
  enum PodStage {
    GATED,
    PENDING,
    RUNNING,
    TERMINATING,
    FINISHED
  }

  /** A taint of a node. */
  record KubeTaint(String key, String value, String effect) {
    /** Returns it as kubectl writes it. */
    String text() {
      return key + (value.isEmpty() ? "" : "=" + value) + ":" + effect;
    }
  }
}
