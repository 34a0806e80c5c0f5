package dev.minmove.packaging;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The chart as Helm renders it, for the release {@code prod} in the namespace {@code ops}. */
record Chart(List<JsonNode> objects) {
  static final Helm HELM = new Helm(Path.of("helm").toAbsolutePath());
  static final YAMLMapper YAML = new YAMLMapper();
  static final String MONITORING =
      """
      serviceMonitor: {enabled: true}
      alerts: {enabled: true}
      grafanaDashboard: {enabled: true}
      """;

  static Chart render(String values) throws IOException {
    return render(HELM, values);
  }

  static Chart render(Helm helm, String values) throws IOException {
    Path file = Files.writeString(Files.createTempFile("values", ".yaml"), values);
    try {
      String manifests =
          helm.template()
              .withName("prod")
              .withNamespace("ops")
              .withKubeVersion("v1.30.0")
              .withValuesFile(file)
              .call();
      return new Chart(
          YAML.readerFor(JsonNode.class)
              .<JsonNode>readValues(Objects.requireNonNullElse(manifests, ""))
              .readAll());
    } finally {
      Files.delete(file);
    }
  }

  /** Returns each object as KIND/NAME. */
  List<String> names() {
    return objects.stream()
        .map(object -> object.get("kind").asText() + "/" + object.at("/metadata/name").asText())
        .toList();
  }

  JsonNode object(String name) {
    return objects.get(names().indexOf(name));
  }

  JsonNode statefulSet() {
    return object("StatefulSet/prod-minmove");
  }

  JsonNode pod() {
    return statefulSet().at("/spec/template/spec");
  }

  JsonNode container() {
    return pod().at("/containers/0");
  }

  List<String> arguments() {
    List<String> arguments = new ArrayList<>();
    container().get("args").forEach(argument -> arguments.add(argument.textValue()));
    return arguments;
  }

  /**
   * Returns the environment as Kubernetes would fill it in for one pod. The value of a Secret is
   * NAME/KEY.
   */
  Map<String, String> environment(int pod) {
    Map<String, String> environment = new LinkedHashMap<>();
    for (JsonNode variable : container().get("env")) {
      JsonNode secret = variable.at("/valueFrom/secretKeyRef");
      String value;
      if (!secret.isMissingNode()) {
        value = secret.get("name").textValue() + "/" + secret.get("key").textValue();
      } else if (variable.at("/valueFrom/fieldRef/fieldPath").asText().equals("metadata.name")) {
        value = "prod-minmove-" + pod;
      } else {
        value = variable.get("value").textValue();
      }
      for (Map.Entry<String, String> earlier : environment.entrySet()) {
        value = value.replace("$(" + earlier.getKey() + ")", earlier.getValue());
      }
      environment.put(variable.get("name").textValue(), value);
    }
    return environment;
  }
}
