package dev.minmove.format.platform.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;

/** A required node affinity, of a pod or a volume: a node must match one of the terms. */
public record NodeTerms(List<KubeSelector> terms) {
  static final NodeTerms ANY = new NodeTerms(List.of(new KubeSelector(List.of())));

  static NodeTerms of(JsonNode required) {
    return required.isObject()
        ? new NodeTerms(
            required.path("nodeSelectorTerms").valueStream().map(KubeSelector::ofNodes).toList())
        : ANY;
  }

  boolean matches(Map<String, String> labels) {
    return terms.stream().anyMatch(term -> term.matches(labels));
  }
}
