package dev.minmove.format.platform.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.platform.KeptFields;
import dev.minmove.format.platform.kubernetes.KubeObject.DisruptionBudget;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeNode;
import dev.minmove.format.platform.kubernetes.KubeObject.KubePod;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeTaint;
import dev.minmove.format.platform.kubernetes.KubeObject.KubeVolume;
import dev.minmove.format.platform.kubernetes.KubeObject.PodOwner;
import dev.minmove.format.platform.kubernetes.KubeObject.PodStage;
import dev.minmove.format.platform.kubernetes.KubeObject.VolumeClaim;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reduces objects of the API to {@link KubeObject}s. Equal parts are shared, so that a pod takes a
 * few hundred bytes. Not for several threads at once.
 */
public final class KubeReader {
  /** Every field that is read, of any kind of object. */
  public static final KeptFields FIELDS =
      KeptFields.of(
          """
          kind message metadata.name metadata.namespace metadata.labels metadata.annotations
          metadata.ownerReferences.kind metadata.deletionTimestamp metadata.continue
          spec.unschedulable spec.taints status.allocatable status.capacity
          status.conditions.type status.conditions.status
          spec.nodeName spec.nodeSelector spec.affinity spec.tolerations spec.priority
          spec.topologySpreadConstraints spec.schedulerName spec.schedulingGates spec.hostNetwork
          spec.resourceClaims spec.volumes spec.resources spec.overhead status.phase
          spec.containers.name spec.containers.resources spec.containers.ports
          spec.initContainers.name spec.initContainers.resources spec.initContainers.ports
          spec.initContainers.restartPolicy
          status.containerStatuses.name status.containerStatuses.resources
          status.containerStatuses.allocatedResources
          status.initContainerStatuses.name status.initContainerStatuses.resources
          status.initContainerStatuses.allocatedResources
          spec.selector spec.minAvailable spec.maxUnavailable
          status.observedGeneration status.expectedPods status.disruptionsAllowed
          spec.volumeName spec.accessModes spec.nodeAffinity spec.hostPath spec.local"""
              .split("\\s+"));

  /** Shares equal values for as long as one of them is in use. */
  private static final class SharedValues<T> {
    private final Map<T, WeakReference<T>> values = new WeakHashMap<>();

    T share(T value) {
      T known = values.computeIfAbsent(value, WeakReference::new).get();
      return known == null ? value : known;
    }
  }

  private final PodRequests requests = new PodRequests();
  private final SharedValues<String> texts = new SharedValues<>();
  private final SharedValues<Map<String, String>> labelSets = new SharedValues<>();
  private final SharedValues<Resources> amounts = new SharedValues<>();
  private final SharedValues<PodDemands> demands = new SharedValues<>();

  /** Returns an object's kind. The API's own lists name it only once, for all their items. */
  public static String kind(String listKind, JsonNode object) {
    if (object.has("kind")) {
      return object.path("kind").asText();
    }
    if (listKind.endsWith("List") && !listKind.equals("List")) {
      return listKind.substring(0, listKind.length() - "List".length());
    }
    if (object.path("spec").has("containers")) {
      return "Pod";
    }
    return object.path("status").has("allocatable") ? "Node" : "";
  }

  /** Returns null for an object without a name, or of a kind that says nothing of placement. */
  public @Nullable KubeObject read(String kind, JsonNode object) {
    String name = object.path("metadata").path("name").asText();
    if (name.isBlank()) {
      return null;
    }
    String namespace = texts.share(object.path("metadata").path("namespace").asText("default"));
    String id = namespace + "/" + name;
    return switch (kind) {
      case "Node" -> node(name, object);
      case "Pod" -> pod(id, namespace, object);
      case "PodDisruptionBudget" -> budget(id, namespace, object);
      case "PersistentVolumeClaim" -> claim(id, object.path("spec"));
      case "PersistentVolume" -> volume(name, object);
      default -> null;
    };
  }

  private KubeNode node(String name, JsonNode node) {
    Map<String, String> labels = new HashMap<>();
    labels(node).forEach((key, value) -> labels.put(KubeSelector.nodeLabel(key), value));
    labels.put(Server.ID_LABEL, name);
    List<KubeTaint> taints = new ArrayList<>();
    for (JsonNode taint : node.path("spec").path("taints")) {
      String effect = taint.path("effect").asText();
      if (!effect.equals("PreferNoSchedule")) {
        taints.add(new KubeTaint(taint.path("key").asText(), taint.path("value").asText(), effect));
      }
    }
    JsonNode status = node.path("status");
    boolean ready = true;
    for (JsonNode condition : status.path("conditions")) {
      if (condition.path("type").asText().equals("Ready")) {
        ready = condition.path("status").asText().equalsIgnoreCase("True");
      }
    }
    return new KubeNode(
        name,
        allocatable(status.path(status.has("allocatable") ? "allocatable" : "capacity")),
        Map.copyOf(labels),
        taints,
        node.path("spec").path("unschedulable").asBoolean(),
        ready);
  }

  private Resources allocatable(JsonNode list) {
    Map<String, Long> sizes = new HashMap<>();
    list.forEachEntry((name, size) -> sizes.put(PodRequests.resource(name), size(size)));
    return amounts.share(Resources.ofThousandths(sizes));
  }

  /** A node is given nothing of a resource whose size cannot be read. */
  private static long size(JsonNode size) {
    try {
      return Amount.CAPACITY.parse(size.asText(), DecimalMark.POINT);
    } catch (InputException e) {
      return 0;
    }
  }

  private KubePod pod(String id, String namespace, JsonNode pod) {
    Map<String, String> labels = labels(pod);
    String node = pod.path("spec").path("nodeName").asText();
    Resources sum = requests.of(pod);
    return new KubePod(
        id,
        namespace,
        labels,
        node.isEmpty() ? null : texts.share(node),
        owner(pod.path("metadata")),
        stage(pod),
        sum == null ? null : amounts.share(sum),
        demands.share(PodDemands.of(pod, namespace, labels)));
  }

  private Map<String, String> labels(JsonNode object) {
    Map<String, String> labels = new HashMap<>();
    object
        .path("metadata")
        .path("labels")
        .forEachEntry((key, value) -> labels.put(texts.share(key), texts.share(value.asText())));
    return labelSets.share(Map.copyOf(labels));
  }

  private static PodOwner owner(JsonNode metadata) {
    if (metadata.path("annotations").has("kubernetes.io/config.mirror")) {
      return PodOwner.NODE;
    }
    PodOwner owner = PodOwner.NOBODY;
    for (JsonNode reference : metadata.path("ownerReferences")) {
      String kind = reference.path("kind").asText();
      if (kind.equals("DaemonSet") || kind.equals("Node")) {
        return PodOwner.NODE;
      }
      owner = PodOwner.CONTROLLER;
    }
    return owner;
  }

  private static PodStage stage(JsonNode pod) {
    String phase = pod.path("status").path("phase").asText();
    if (phase.equals("Succeeded") || phase.equals("Failed")) {
      return PodStage.FINISHED;
    }
    if (pod.path("metadata").hasNonNull("deletionTimestamp")) {
      return PodStage.TERMINATING;
    }
    if (!pod.path("spec").path("schedulingGates").isEmpty()) {
      return PodStage.GATED;
    }
    return phase.equals("Pending") ? PodStage.PENDING : PodStage.RUNNING;
  }

  private static DisruptionBudget budget(String id, String namespace, JsonNode budget) {
    JsonNode spec = budget.path("spec");
    JsonNode status = budget.path("status");
    boolean observed = status.has("disruptionsAllowed") && status.path("expectedPods").asInt(1) > 0;
    return new DisruptionBudget(
        id,
        namespace,
        KubeSelector.of(spec.path("selector")),
        spec.path("minAvailable").asText(),
        spec.path("maxUnavailable").asText(),
        status.path("expectedPods").asInt(),
        observed || status.path("observedGeneration").asLong() > 0
            ? status.path("disruptionsAllowed").asInt()
            : null);
  }

  private static VolumeClaim claim(String id, JsonNode spec) {
    return new VolumeClaim(
        id,
        spec.path("volumeName").asText(),
        spec.path("accessModes").valueStream().anyMatch(mode -> mode.asText().endsWith("Many")));
  }

  private KubeVolume volume(String name, JsonNode volume) {
    JsonNode spec = volume.path("spec");
    JsonNode required = spec.path("nodeAffinity").path("required");
    boolean tied =
        spec.has("hostPath")
            || spec.has("local")
            || labels(volume).keySet().stream()
                .anyMatch(key -> key.endsWith("/zone") || key.endsWith("/region"));
    return new KubeVolume(name, tied && !required.isObject() ? null : NodeTerms.of(required));
  }
}
