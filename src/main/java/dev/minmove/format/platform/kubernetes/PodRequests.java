package dev.minmove.format.platform.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.solver.Resources;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sums a pod's requests as the scheduler does. */
final class PodRequests {
  /** The resource of which every pod takes one. */
  static final String PODS = "pods";

  private static final int MAX_REMEMBERED = 10_000;

  /** A cluster spells few different quantities, a great many times. */
  private final Map<String, Long> quantities = new HashMap<>();

  /** Returns the name that a resource has in a snapshot. */
  static String resource(String name) {
    return name.equals("memory") ? GuestSizing.MEMORY : name;
  }

  static boolean isSidecar(JsonNode initContainer) {
    return initContainer.path("restartPolicy").asText().equals("Always");
  }

  /** Returns null if a request is no quantity, or the sum is too large for one. */
  @Nullable Resources of(JsonNode pod) {
    try {
      return Resources.ofThousandths(sum(pod.path("spec"), pod.path("status")));
    } catch (InputException | IllegalArgumentException | ArithmeticException e) {
      return null;
    }
  }

  private Map<String, Long> sum(JsonNode spec, JsonNode status) {
    Map<String, Long> running = new HashMap<>();
    Map<String, Long> starting = new HashMap<>();
    // An init container runs alone, but for the sidecars that were started before it.
    for (JsonNode container : spec.path("initContainers")) {
      Map<String, Long> own = requests(container, status.path("initContainerStatuses"));
      if (isSidecar(container)) {
        add(running, own);
      } else {
        add(own, running);
        raise(starting, own);
      }
    }
    for (JsonNode container : spec.path("containers")) {
      add(running, requests(container, status.path("containerStatuses")));
    }
    raise(running, starting);
    running.putAll(amounts(spec.path("resources").path("requests")));
    add(running, amounts(spec.path("overhead")));
    running.values().removeIf(amount -> amount == 0);
    running.putIfAbsent(GuestSizing.CPU, 0L);
    running.putIfAbsent(GuestSizing.MEMORY, 0L);
    running.put(PODS, 1000L);
    return running;
  }

  /** A limit stands in for a missing request. During a resize, the larger size counts. */
  private Map<String, Long> requests(JsonNode container, JsonNode statuses) {
    Map<String, Long> requests = amounts(container.path("resources").path("requests"));
    container
        .path("resources")
        .path("limits")
        .forEachEntry(
            (name, limit) -> requests.computeIfAbsent(resource(name), absent -> quantity(limit)));
    for (JsonNode status : statuses) {
      if (status.path("name").equals(container.path("name"))) {
        raise(requests, amounts(status.path("resources").path("requests")));
        raise(requests, amounts(status.path("allocatedResources")));
      }
    }
    return requests;
  }

  private Map<String, Long> amounts(JsonNode list) {
    Map<String, Long> amounts = new HashMap<>();
    list.forEachEntry((name, amount) -> amounts.put(resource(name), quantity(amount)));
    return amounts;
  }

  private long quantity(JsonNode amount) {
    if (quantities.size() > MAX_REMEMBERED) {
      quantities.clear();
    }
    return quantities.computeIfAbsent(
        amount.asText(), text -> Amount.LOAD.parse(text, DecimalMark.POINT));
  }

  private static void add(Map<String, Long> sum, Map<String, Long> more) {
    more.forEach((name, amount) -> sum.merge(name, amount, Math::addExact));
  }

  private static void raise(Map<String, Long> peak, Map<String, Long> other) {
    other.forEach((name, amount) -> peak.merge(name, amount, Math::max));
  }
}
