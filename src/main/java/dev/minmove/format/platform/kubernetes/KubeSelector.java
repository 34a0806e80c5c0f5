package dev.minmove.format.platform.kubernetes;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Requirements on labels, all of which must hold. */
public record KubeSelector(List<LabelRequirement> requirements) {
  static final KubeSelector NOTHING =
      new KubeSelector(List.of(new LabelRequirement("", "In", List.of())));

  /** One of a selector's expressions. */
  public record LabelRequirement(String key, String operator, List<String> values) {
    static LabelRequirement of(String key, JsonNode expression) {
      return new LabelRequirement(
          key,
          expression.path("operator").asText(),
          expression.path("values").valueStream().map(JsonNode::asText).sorted().toList());
    }

    /** An operator that a later version adds matches nothing. */
    boolean matches(@Nullable String value) {
      if (value == null) {
        return operator.equals("NotIn") || operator.equals("DoesNotExist");
      }
      return switch (operator) {
        case "In" -> values.contains(value);
        case "NotIn" -> !values.contains(value);
        case "Exists" -> true;
        case "Gt" -> compare(value) > 0;
        case "Lt" -> compare(value) < 0;
        default -> false;
      };
    }

    private int compare(String value) {
      try {
        return values.size() == 1
            ? Long.compare(Long.parseLong(value), Long.parseLong(values.get(0)))
            : 0;
      } catch (NumberFormatException e) {
        return 0;
      }
    }

    String text() {
      return key + (operator.equals("In") ? "=" : " " + operator + " ") + String.join("|", values);
    }
  }

  /** Sorts the requirements, so that two spellings of a selector are equal. */
  public KubeSelector {
    requirements =
        requirements.stream()
            .distinct()
            .sorted(Comparator.comparing(LabelRequirement::text))
            .toList();
  }

  /**
   * Reads a selector of pods or namespaces. An empty one matches all, and an absent one nothing.
   */
  static KubeSelector of(JsonNode selector) {
    if (!selector.isObject()) {
      return NOTHING;
    }
    List<LabelRequirement> all = new ArrayList<>();
    for (Map.Entry<String, JsonNode> label : selector.path("matchLabels").properties()) {
      all.add(new LabelRequirement(label.getKey(), "In", List.of(label.getValue().asText())));
    }
    for (JsonNode expression : selector.path("matchExpressions")) {
      all.add(LabelRequirement.of(expression.path("key").asText(), expression));
    }
    return new KubeSelector(all);
  }

  /** Reads the selector of a pod's term, which may draw on the labels of the pod itself. */
  static KubeSelector ofTerm(JsonNode term, Map<String, String> own) {
    List<LabelRequirement> all = new ArrayList<>(of(term.path("labelSelector")).requirements);
    for (String field : List.of("matchLabelKeys", "mismatchLabelKeys")) {
      for (JsonNode key : term.path(field)) {
        String value = own.get(key.asText());
        if (value != null) {
          String operator = field.startsWith("mis") ? "NotIn" : "In";
          all.add(new LabelRequirement(key.asText(), operator, List.of(value)));
        }
      }
    }
    return new KubeSelector(all);
  }

  /** Reads a term of a node affinity. An empty one matches nothing. */
  static KubeSelector ofNodes(JsonNode term) {
    List<LabelRequirement> all = new ArrayList<>();
    for (JsonNode expression : term.path("matchExpressions")) {
      all.add(LabelRequirement.of(nodeLabel(expression.path("key").asText()), expression));
    }
    // The only field that a term may name is the node's name.
    for (JsonNode expression : term.path("matchFields")) {
      all.add(LabelRequirement.of(Server.ID_LABEL, expression));
    }
    return all.isEmpty() ? NOTHING : new KubeSelector(all);
  }

  /** Returns the name of a node's label in a snapshot, where {@code server} means its id. */
  static String nodeLabel(String key) {
    return key.equals(Server.ID_LABEL) ? "label:" + key : key;
  }

  boolean matches(Map<String, String> labels) {
    for (LabelRequirement requirement : requirements) {
      if (!requirement.matches(labels.get(requirement.key))) {
        return false;
      }
    }
    return true;
  }

  String text() {
    return requirements.stream().map(each -> each.text().strip()).collect(joining(","));
  }
}
