package dev.minmove.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.TestBroker;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts the daemon as the chart's first pod, changing only its addresses, port and paths. */
class ChartDaemonIT {
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private static final String OVERLOAD =
      """
      {"fleet": "f", "type": "ServerSet", "server": "a", "capacity": 10}
      {"fleet": "f", "type": "ServerSet", "server": "b", "capacity": 10}
      {"fleet": "f", "type": "JobSet", "job": "x", "server": "a", "load": 6}
      {"fleet": "f", "type": "JobSet", "job": "y", "server": "a", "load": 6}
      """;
  private static final String CONNECTIONS =
      """
      connections:
        file: |
          fleet: connected
          policy: {survive: server}
          feeds: [{type: file, path: fleet.yaml}]
        files:
          fleet.yaml: |
            servers: [{id: a, capacity: 2}]
            jobs: [{id: x, load: 1, server: a}]
      """;

  private static final Pattern SELECTOR = Pattern.compile("(\\w+)\\{([^}]*)}");
  private static final Pattern MATCHER = Pattern.compile("(\\w+)=\"[^\"]*\"");
  private static final Pattern GROUPING = Pattern.compile("by \\(([^)]*)\\)");

  /** Prometheus adds these itself. */
  private static final List<String> TARGET_LABELS = List.of("namespace", "job", "pod");

  private static Chart chart;
  private static Map<String, String> environment;
  private static ChildProcess daemon;

  @BeforeAll
  static void startPod(@TempDir Path directory) throws IOException {
    KafkaSettings kafka = TestBroker.newSettings();
    chart =
        Chart.render(
            Chart.MONITORING
                + CONNECTIONS
                + "kafka: {bootstrapServers: '%s', topicPrefix: %s, properties: {linger.ms: 1}}"
                    .formatted(kafka.bootstrapServers(), kafka.topics().prefix()));
    environment = chart.environment(0);
    environment.replace("MINMOVE_HOST", Ports.LOOPBACK);
    environment.replace("MINMOVE_ADVERTISED_ADDRESS", Ports.LOOPBACK);
    environment.replace("MINMOVE_PORT", String.valueOf(Ports.free()));
    environment.replace("MINMOVE_DATA_DIR", directory.resolve("state").toString());
    for (var file : chart.object("ConfigMap/prod-minmove-connections").get("data").properties()) {
      Files.writeString(directory.resolve(file.getKey()), file.getValue().textValue());
    }
    JsonNode mounts = chart.container().get("volumeMounts");
    Path connections = Path.of(environment.get("MINMOVE_CONNECT"));
    assertThat(mounts.findValuesAsText("mountPath")).contains(connections.getParent().toString());
    environment.replace("MINMOVE_CONNECT", directory.resolve(connections.getFileName()).toString());
    daemon = ChildProcess.start(directory, environment, chart.arguments());
    daemon.awaitThat("being ready", () -> probe("readinessProbe") == 200);
  }

  @AfterAll
  static void stopsOnSigtermAsAPodMust() {
    try (ChildProcess pod = daemon) {
      assertThat(pod.terminate()).isZero();
    }
  }

  @Test
  void theProbesNeedNoTokenButTheApiDoes() throws Exception {
    assertThat(probe("startupProbe")).isEqualTo(200);
    assertThat(probe("livenessProbe")).isEqualTo(200);
    assertThat(send(request("/api/v1/fleets")).statusCode()).isEqualTo(401);
  }

  @Test
  void theConnectionFileFeedsItsFleet() {
    daemon.awaitThat(
        "the fed fleet", () -> scrape().contains("minmove_jobs{fleet=\"connected\"} 1"));
  }

  @Test
  void logsAsJson() throws IOException {
    List<String> lines = daemon.output().lines().filter(l -> !l.startsWith("Picked up")).toList();

    assertThat(lines).isNotEmpty();
    for (String line : lines) {
      assertThat(new JsonMapper().readTree(line).isObject()).as(line).isTrue();
    }
  }

  @Test
  void alertsAndPanelsUseOnlyMetricsAndLabelsThatAreScraped() throws Exception {
    HttpRequest.Builder post =
        request("/api/v1/events")
            .header("Authorization", "Bearer " + environment.get("MINMOVE_WRITE_TOKEN"))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(OVERLOAD));
    assertThat(send(post).statusCode()).isBetween(200, 299);
    daemon.awaitThat("scraping the fleet", () -> scrape().contains("fleet=\"f\""));
    for (String late : List.of("minmove_connection_up{", "minmove_survives{")) {
      daemon.awaitThat(late, () -> scrape().contains(late));
    }
    String scrape = scrape();

    List<String> queries = chart.object("PrometheusRule/prod-minmove").findValuesAsText("expr");
    String dashboard =
        chart.object("ConfigMap/prod-minmove-dashboard").at("/data/minmove.json").asText();
    queries.addAll(new JsonMapper().readTree(dashboard).findValuesAsText("expr"));

    assertThat(queries).hasSizeGreaterThan(20).allSatisfy(query -> assertAnswered(query, scrape));
  }

  private static void assertAnswered(String query, String scrape) {
    Matcher selector = SELECTOR.matcher(query);
    assertThat(selector.find()).as("%s selects a metric", query).isTrue();
    do {
      List<String> wanted = new ArrayList<>();
      MATCHER
          .matcher(selector.group(2))
          .results()
          .filter(label -> !TARGET_LABELS.contains(label.group(1)))
          .forEach(label -> wanted.add(label.group()));
      GROUPING
          .matcher(query)
          .results()
          .flatMap(labels -> Pattern.compile(", ").splitAsStream(labels.group(1)))
          .filter(label -> !TARGET_LABELS.contains(label))
          .forEach(label -> wanted.add(label + "=\""));
      String name = selector.group(1);
      assertThat(scrape.lines().filter(line -> line.matches(name + "[{ ].*")))
          .as("a series for %s", query)
          .anyMatch(line -> wanted.stream().allMatch(line::contains));
    } while (selector.find());
  }

  /** Scrapes as the ServiceMonitor says. */
  private static String scrape() throws Exception {
    JsonNode endpoint = chart.object("ServiceMonitor/prod-minmove").at("/spec/endpoints/0");
    JsonNode secret = endpoint.at("/authorization/credentials");
    String token = secret.get("name").asText() + "/" + secret.get("key").asText();
    return send(request(endpoint.get("path").asText()).header("Authorization", "Bearer " + token))
        .body();
  }

  private static int probe(String name) throws Exception {
    try {
      return send(request(chart.container().at("/" + name + "/httpGet/path").asText()))
          .statusCode();
    } catch (IOException notYetListening) {
      // The daemon first checks that its port is free, which drops a connection made just then.
      return 0;
    }
  }

  private static HttpRequest.Builder request(String path) {
    String address = Ports.LOOPBACK + ":" + environment.get("MINMOVE_PORT");
    return HttpRequest.newBuilder(URI.create("http://" + address + path))
        .timeout(ChildProcess.PATIENCE);
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
