package dev.minmove.format.platform.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeTaint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a pod asks of its place, besides room. The replicas of a workload share one instance.
 *
 * @param apart its required anti-affinity; {@code beside} is its required affinity
 * @param hostPorts each as {@code 80/TCP}
 * @param bindsHostAddress whether one of those ports is taken on one address only
 * @param claims the ids of its volume claims
 * @param obstacle why it cannot be moved, as a note words it; null if it can
 */
public record PodDemands(
    Map<String, String> nodeSelector,
    NodeTerms nodeAffinity,
    List<KubeToleration> tolerations,
    List<PodTerm> apart,
    List<PodTerm> preferablyApart,
    List<PodTerm> beside,
    List<SpreadConstraint> spread,
    List<String> hostPorts,
    boolean bindsHostAddress,
    List<String> claims,
    int priority,
    @Nullable String obstacle) {
  private static final String REQUIRED = "requiredDuringSchedulingIgnoredDuringExecution";
  private static final String PREFERRED = "preferredDuringSchedulingIgnoredDuringExecution";
  private static final String NAMESPACE_NAME = "kubernetes.io/metadata.name";

  /** The fields of a volume that tie it to no node. A claim is looked up. */
  private static final Set<String> PORTABLE_VOLUMES =
      Set.of(
          "name",
          "configMap",
          "secret",
          "projected",
          "downwardAPI",
          "emptyDir",
          "image",
          "gitRepo",
          "nfs",
          "persistentVolumeClaim");

  /** A toleration of a pod. */
  public record KubeToleration(String key, String operator, String value, String effect) {
    boolean tolerates(KubeTaint taint) {
      return (effect.isEmpty() || effect.equals(taint.effect()))
          && (key.isEmpty() || key.equals(taint.key()))
          && (operator.equals("Exists")
              || ((operator.isEmpty() || operator.equals("Equal")) && value.equals(taint.value())));
    }
  }

  /**
   * A term of an affinity or anti-affinity between pods.
   *
   * @param otherNamespaces selects more namespaces, by their labels
   */
  public record PodTerm(
      KubeSelector pods, List<String> namespaces, KubeSelector otherNamespaces, String topology) {
    static PodTerm of(JsonNode term, String namespace, Map<String, String> labels) {
      List<String> listed =
          term.path("namespaces").valueStream().map(JsonNode::asText).sorted().toList();
      JsonNode others = term.path("namespaceSelector");
      return new PodTerm(
          KubeSelector.ofTerm(term, labels),
          listed.isEmpty() && !others.isObject() ? List.of(namespace) : listed,
          KubeSelector.of(others),
          KubeSelector.nodeLabel(term.path("topologyKey").asText()));
    }

    boolean onlyListed() {
      return otherNamespaces.equals(KubeSelector.NOTHING);
    }

    /** Of a namespace's labels, only its name is known here. */
    boolean isDecidable() {
      return onlyListed()
          || otherNamespaces.requirements().stream()
              .allMatch(each -> each.key().equals(NAMESPACE_NAME));
    }

    boolean mayCover(String namespace) {
      return namespaces.contains(namespace)
          || !isDecidable()
          || otherNamespaces.matches(Map.of(NAMESPACE_NAME, namespace));
    }

    String text() {
      String others = onlyListed() ? "" : "*" + otherNamespaces.text();
      return String.join("+", namespaces) + others + "/" + pods.text() + "@" + topology;
    }
  }

  /** A topology spread constraint that the scheduler enforces. */
  public record SpreadConstraint(
      KubeSelector pods,
      String topology,
      int maxSkew,
      int minDomains,
      boolean honoursAffinity,
      boolean honoursTaints) {
    static SpreadConstraint of(JsonNode constraint, Map<String, String> labels) {
      return new SpreadConstraint(
          KubeSelector.ofTerm(constraint, labels),
          KubeSelector.nodeLabel(constraint.path("topologyKey").asText()),
          Math.max(1, constraint.path("maxSkew").asInt(1)),
          constraint.path("minDomains").asInt(1),
          !constraint.path("nodeAffinityPolicy").asText().equals("Ignore"),
          constraint.path("nodeTaintsPolicy").asText().equals("Honor"));
    }
  }

  static PodDemands of(JsonNode pod, String namespace, Map<String, String> labels) {
    JsonNode spec = pod.path("spec");
    JsonNode affinity = spec.path("affinity");
    Map<String, String> selector = new TreeMap<>();
    spec.path("nodeSelector")
        .forEachEntry((key, value) -> selector.put(KubeSelector.nodeLabel(key), value.asText()));
    List<KubeToleration> tolerations = new ArrayList<>();
    for (JsonNode each : spec.path("tolerations")) {
      tolerations.add(
          new KubeToleration(
              each.path("key").asText(),
              each.path("operator").asText(),
              each.path("value").asText(),
              each.path("effect").asText()));
    }
    List<SpreadConstraint> spread = new ArrayList<>();
    for (JsonNode each : spec.path("topologySpreadConstraints")) {
      if (!each.path("whenUnsatisfiable").asText().equals("ScheduleAnyway")) {
        spread.add(SpreadConstraint.of(each, labels));
      }
    }
    Set<String> claims = new TreeSet<>();
    for (JsonNode volume : spec.path("volumes")) {
      if (volume.has("persistentVolumeClaim")) {
        claims.add(
            namespace + "/" + volume.path("persistentVolumeClaim").path("claimName").asText());
      }
    }
    Set<String> ports = new TreeSet<>();
    boolean bindsHostAddress = addHostPorts(spec, ports);
    return new PodDemands(
        selector,
        NodeTerms.of(affinity.path("nodeAffinity").path(REQUIRED)),
        tolerations,
        terms(affinity.path("podAntiAffinity").path(REQUIRED), namespace, labels),
        terms(affinity.path("podAntiAffinity").path(PREFERRED), namespace, labels),
        terms(affinity.path("podAffinity").path(REQUIRED), namespace, labels),
        spread,
        List.copyOf(ports),
        bindsHostAddress,
        List.copyOf(claims),
        spec.path("priority").asInt(),
        obstacle(pod));
  }

  private static List<PodTerm> terms(JsonNode terms, String namespace, Map<String, String> labels) {
    if (terms.isEmpty()) {
      return List.of();
    }
    return terms
        .valueStream()
        .map(term -> term.has("podAffinityTerm") ? term.path("podAffinityTerm") : term)
        .map(term -> PodTerm.of(term, namespace, labels))
        .distinct()
        .toList();
  }

  /** Returns whether one of the ports is taken on one address only. */
  private static boolean addHostPorts(JsonNode spec, Set<String> ports) {
    boolean hostNetwork = spec.path("hostNetwork").asBoolean();
    boolean oneAddress = false;
    for (String field : List.of("containers", "initContainers")) {
      for (JsonNode container : spec.path(field)) {
        if (field.equals("initContainers") && !PodRequests.isSidecar(container)) {
          continue;
        }
        for (JsonNode port : container.path("ports")) {
          int number = port.path(hostNetwork ? "containerPort" : "hostPort").asInt();
          if (number > 0) {
            ports.add(number + "/" + port.path("protocol").asText("TCP"));
            oneAddress |= !Set.of("", "0.0.0.0").contains(port.path("hostIP").asText());
          }
        }
      }
    }
    return oneAddress;
  }

  private static @Nullable String obstacle(JsonNode pod) {
    JsonNode spec = pod.path("spec");
    JsonNode annotations = pod.path("metadata").path("annotations");
    if (annotations.path("cluster-autoscaler.kubernetes.io/safe-to-evict").asText().equals("false")
        || annotations.path("karpenter.sh/do-not-disrupt").asText().equals("true")) {
      return "with an annotation against eviction";
    }
    if (!Set.of("", "default-scheduler").contains(spec.path("schedulerName").asText())) {
      return "of another scheduler, whose rules are unknown";
    }
    if (!spec.path("resourceClaims").isEmpty()) {
      return "with a claim on a device";
    }
    for (JsonNode volume : spec.path("volumes")) {
      for (Map.Entry<String, JsonNode> field : volume.properties()) {
        if (!PORTABLE_VOLUMES.contains(field.getKey())) {
          return "with a volume of type " + field.getKey() + ", which other nodes may lack";
        }
      }
    }
    return null;
  }

  boolean tolerates(KubeTaint taint) {
    return tolerations.stream().anyMatch(toleration -> toleration.tolerates(taint));
  }
}
