package dev.minmove.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import dev.minmove.cli.Main;
import dev.minmove.kafka.client.KafkaSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartTest {
  private static final String SECURED =
      """
      auth: {existingSecret: tokens}
      planFormat: confluent
      connections: {file: "fleet: web", secretFiles: [cluster-ca, proxmox]}
      registry:
        url: https://registry.example
        credentials: {name: registry, key: basic}
        token: {name: registry, key: bearer}
      kafka:
        properties:
          security.protocol: SASL_SSL
          max.request.size: 2000000
          odd_name-with.everything: true
        secretProperties:
          sasl.jaas.config: {name: user, key: jaas}
        secretFiles: [cluster-ca]
      """;

  private static String printedBy(String... arguments) {
    StringWriter out = new StringWriter();
    Main.run(new PrintWriter(out), new PrintWriter(out), arguments);
    return out.toString();
  }

  @Test
  void passesHelmsStrictLint() {
    LintResult lint = Chart.HELM.lint().strict().call();

    assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
  }

  @Test
  void installsTheImageOfThisVersion() throws IOException {
    String version = printedBy("--version").strip().replace("minmove ", "");

    assertThat(Chart.render("").container().get("image").asText()).isEqualTo("minmove:" + version);
    assertThat(Chart.YAML.readTree(Path.of("helm/Chart.yaml").toFile()).get("version").asText())
        .isEqualTo(version);
  }

  @Test
  void needsNoCustomResourceUnlessAsked() throws IOException {
    assertThat(Chart.render("").names())
        .containsExactlyInAnyOrder(
            "StatefulSet/prod-minmove",
            "Service/prod-minmove",
            "Service/prod-minmove-peers",
            "PodDisruptionBudget/prod-minmove");
    assertThat(Chart.render(Chart.MONITORING).names())
        .contains(
            "ServiceMonitor/prod-minmove",
            "PrometheusRule/prod-minmove",
            "ConfigMap/prod-minmove-dashboard");
  }

  @Test
  void runsAsNonRootOnAReadOnlyRootWithSomewhereToWrite() throws IOException {
    for (String values : new String[] {"", "persistence: {enabled: false}", SECURED}) {
      Chart chart = Chart.render(values);
      JsonNode mounts = chart.container().get("volumeMounts");
      List<String> volumes = new ArrayList<>();
      chart.pod().get("volumes").forEach(volume -> volumes.add(volume.get("name").asText()));
      volumes.addAll(chart.statefulSet().at("/spec/volumeClaimTemplates").findValuesAsText("name"));

      assertThat(chart.pod().at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
      assertThat(chart.container().at("/securityContext/readOnlyRootFilesystem").asBoolean())
          .isTrue();
      assertThat(mounts.findValuesAsText("mountPath"))
          .contains("/tmp", chart.environment(0).get("MINMOVE_DATA_DIR"));
      assertThat(volumes).containsExactlyInAnyOrderElementsOf(mounts.findValuesAsText("name"));
    }
  }

  @Test
  void eachPodHasALastingIdAndANameThatResolvesBeforeItIsReady() throws IOException {
    Chart chart = Chart.render("");
    String peers = chart.statefulSet().at("/spec/serviceName").asText();

    assertThat(chart.environment(1))
        .containsEntry("MINMOVE_INSTANCE_ID", "prod-minmove-1.ops")
        .containsEntry("MINMOVE_ADVERTISED_ADDRESS", "prod-minmove-1." + peers + ".ops.svc")
        .containsEntry("MINMOVE_PORT", chart.container().at("/ports/0/containerPort").asText());
    assertThat(chart.object("Service/" + peers).at("/spec/publishNotReadyAddresses").asBoolean())
        .isTrue();
    assertThat(chart.statefulSet().at("/spec/podManagementPolicy").asText()).isEqualTo("Parallel");
    assertThat(chart.pod().get("enableServiceLinks").asBoolean(true)).isFalse();
  }

  @Test
  void everySelectorFindsWhatItIsFor() throws IOException {
    Chart chart =
        Chart.render(Chart.MONITORING + "podLabels: {team: a, app.kubernetes.io/name: other}");
    JsonNode pod = chart.statefulSet().at("/spec/template/metadata/labels");
    JsonNode scraped = chart.object("ServiceMonitor/prod-minmove").at("/spec/selector/matchLabels");

    for (String name : new String[] {"StatefulSet", "PodDisruptionBudget"}) {
      JsonNode selector = chart.object(name + "/prod-minmove").at("/spec/selector/matchLabels");
      assertThat(selects(selector, pod)).as(name).isTrue();
    }
    for (String name : new String[] {"Service/prod-minmove", "Service/prod-minmove-peers"}) {
      JsonNode service = chart.object(name);
      assertThat(selects(service.at("/spec/selector"), pod)).as(name).isTrue();
      assertThat(selects(scraped, service.at("/metadata/labels")))
          .as("%s is scraped", name)
          .isEqualTo(!name.endsWith("peers"));
    }
  }

  private static boolean selects(JsonNode selector, JsonNode labels) {
    return !selector.isEmpty() && labels.properties().containsAll(selector.properties());
  }

  @Test
  void kafkaPropertiesReachTheClientsAsWritten() throws IOException {
    Chart chart = Chart.render(SECURED);

    assertThat(KafkaSettings.readProperties(null, chart.environment(0)))
        .isEqualTo(
            Map.of(
                "security.protocol", "SASL_SSL",
                "max.request.size", "2000000",
                "odd_name-with.everything", "true",
                "sasl.jaas.config", "user/jaas"));
    assertThat(chart.environment(0)).containsEntry("MINMOVE_READ_TOKEN", "tokens/read-token");
  }

  @Test
  void setsOnlyVariablesThatRunReads() throws IOException {
    String help = printedBy("run", "--help");

    for (String values : new String[] {SECURED, "auth: {enabled: false}"}) {
      assertThat(Chart.render(values).environment(0).keySet())
          .filteredOn(name -> name.matches("MINMOVE_(?!KAFKA_).*"))
          .hasSizeGreaterThan(10)
          .allMatch(name -> help.matches("(?s).*(" + name + "|" + flagOf(name) + ")[=\\s.,].*"));
    }
  }

  private static String flagOf(String variable) {
    return variable.replace("MINMOVE_", "--").replace('_', '-').toLowerCase(Locale.ROOT);
  }

  /** helm-java prints no hooks, so this renders a copy in which the Secret is none. */
  @Test
  void makesTheTwoTokensThatThePodsRead(@TempDir Path copy) throws IOException {
    Files.createDirectory(copy.resolve("templates"));
    for (String file :
        List.of("Chart.yaml", "values.yaml", "templates/_helpers.tpl", "templates/tokens.yaml")) {
      String text = Files.readString(Path.of("helm", file));
      Files.writeString(copy.resolve(file), text.replace("helm.sh/hook", "hook"));
    }
    JsonNode tokens =
        Chart.render(new Helm(copy), "").object("Secret/prod-minmove-tokens").get("data");

    assertThat(Chart.render("").environment(0))
        .containsEntry("MINMOVE_READ_TOKEN", "prod-minmove-tokens/read-token")
        .containsEntry("MINMOVE_WRITE_TOKEN", "prod-minmove-tokens/write-token");
    assertThat(Chart.render(new Helm(copy), "auth: {existingSecret: mine}").objects()).isEmpty();
    assertThat(tokens.get("read-token").binaryValue())
        .hasSize(40)
        .isNotEqualTo(tokens.get("write-token").binaryValue());
  }

  @Test
  void onlyAConnectionFileWithAnAccountGetsATokenAndAChangedFileRestartsThePods()
      throws IOException {
    Chart own = Chart.render("{serviceAccountName: mine, connections: {file: a, rbac: true}}");
    Chart without = Chart.render("connections: {file: b}");
    String annotations = "/spec/template/metadata/annotations";

    assertThat(own.names()).noneMatch(name -> name.startsWith("ServiceAccount"));
    assertThat(own.object("ClusterRoleBinding/ops:prod-minmove").at("/subjects/0/name").asText())
        .isEqualTo("mine");
    assertThat(List.of(own, without, Chart.render("{serviceAccountName: mine, connections: null}")))
        .extracting(chart -> chart.pod().get("automountServiceAccountToken").booleanValue())
        .containsExactly(true, false, false);
    assertThat(own.statefulSet().at(annotations))
        .isNotEqualTo(without.statefulSet().at(annotations));
  }

  @Test
  void passesSchedulingSettingsAndExtrasThrough() throws IOException {
    Chart chart =
        Chart.render(
            """
            nodeSelector: {disk: ssd}
            tolerations: [{key: spot, operator: Exists}]
            affinity: {nodeAffinity: {}}
            image: {pullSecrets: [pull]}
            extraArgs: [--backlog-after, 10m]
            extraEnv: [{name: TZ, value: UTC}]
            """);

    assertThat(chart.pod().at("/nodeSelector/disk").asText()).isEqualTo("ssd");
    assertThat(chart.pod().at("/tolerations/0/key").asText()).isEqualTo("spot");
    assertThat(chart.pod().get("affinity").fieldNames()).toIterable().containsOnly("nodeAffinity");
    assertThat(chart.pod().at("/imagePullSecrets/0/name").asText()).isEqualTo("pull");
    assertThat(chart.arguments()).containsExactly("run", "--backlog-after", "10m");
    assertThat(chart.environment(0)).containsEntry("TZ", "UTC");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replicaCount: 3                                     | replicaCount
          replicas: two                                       | replicas
          threads: 0                                          | threads
          planFormat: xml                                     | planFormat
          planFormat: confluent                               | url
          registry: {url: "https://me:secret@host.example"}   | url
          kafka: {bootstrapServers: ""}                       | bootstrapServers
          kafka: {bootstrapServers: no-port}                  | bootstrapServers
          kafka: {properties: {ssl.key.password: secret}}     | ssl.key.password
          kafka: {secretProperties: {ssl.key.password: text}} | ssl.key.password
          persistence: {size: "10"}                           | size
          """)
  void theSchemaRefusesAMistakeByName(String values, String named) {
    assertThatThrownBy(() -> Chart.render(values))
        .hasMessageContaining("schema")
        .hasMessageContaining(named);
  }
}
