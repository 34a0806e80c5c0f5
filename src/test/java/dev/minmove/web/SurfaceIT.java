package dev.minmove.web;

import static dev.minmove.web.Api.HEALTHY;
import static dev.minmove.web.Api.OVERLOADED;
import static dev.minmove.web.Api.fleet;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.format.InputException;
import dev.minmove.kafka.daemon.HttpSettings;
import dev.minmove.testing.Committed;
import dev.minmove.testing.RawProducer;
import dev.minmove.web.Api.Reply;
import io.micronaut.web.router.Router;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a daemon without tokens exposes, and what it refuses. */
class SurfaceIT extends WithOpenDaemon {
  private static final String TICK = "{\"type\": \"Tick\"}";

  @Test
  void theDescriptionHasExactlyTheRoutesThatAreServed() {
    List<String> routes =
        daemon
            .bean(Router.class)
            .uriRoutes()
            .filter(route -> !route.getHttpMethodName().equals("HEAD"))
            .map(route -> route.getHttpMethodName() + " " + route.getUriMatchTemplate())
            .map(route -> route.replaceAll(":[^}]*}", "}"))
            .filter(route -> !route.matches("GET /(|assets/.*|prometheus|health.*)"))
            .distinct()
            .toList();

    assertThat(routes).containsExactlyInAnyOrderElementsOf(Description.operations().keySet());
    assertThat(api.get("/api/v1/openapi.yaml").is(200).text()).startsWith("openapi: 3.1");
    Description.ROOT.findParents("$ref").forEach(Description::resolve);
  }

  @Test
  void theDescriptionHasExactlyTheParametersThatAreTaken() {
    Description.operations()
        .forEach(
            (route, operation) -> {
              if (route.endsWith(".yaml")) {
                return;
              }
              List<String> described =
                  operation
                      .path("parameters")
                      .valueStream()
                      .map(Description::resolve)
                      .filter(parameter -> parameter.get("in").asText().equals("query"))
                      .map(parameter -> parameter.get("name").asText())
                      .toList();
              String[] words = route.replaceAll("[{}]", "").split(" ", -1);

              assertThat(
                      api.call(words[0], words[1] + "?odd=1", BodyPublishers.noBody())
                          .at("/error/message"))
                  .endsWith(
                      "takes: " + (described.isEmpty() ? "none" : String.join(", ", described)));
            });
  }

  @ParameterizedTest
  @CsvSource({
    "Origin, https://elsewhere.example",
    "Origin, http://127.0.0.1:1",
    "Origin, null",
    "Sec-Fetch-Site, cross-site",
    "Sec-Fetch-Site, same-site"
  })
  void aPageOnAnotherSiteCannotPost(String header, String value) {
    api.with(header, value).post("/api/v1/events?fleet=foreign", TICK).fails(403, "forbidden");
    api.with(header, value).post("/api/v1/solve", HEALTHY).fails(403, "forbidden");

    assertThat(Committed.records(kafka, kafka.topics().events()))
        .noneMatch(record -> new String(record.key(), UTF_8).equals("foreign"));
  }

  @Test
  void theDaemonsOwnPageCanPost() {
    api.with("Origin", api.url()).post("/api/v1/solve", HEALTHY).is(200);
    api.with("Sec-Fetch-Site", "same-origin").post("/api/v1/solve", HEALTHY).is(200);
  }

  @ParameterizedTest
  @CsvSource({
    "/api/v1/fleets, localhost:8080, 200",
    "/api/v1/fleets, [::1]:8080, 200",
    "/api/v1/fleets, rebound.example:8080, 403",
    "/api/v1/fleets, localhost.rebound.example, 403",
    "/, 127.0.0.1.rebound.example, 403",
    "/health/liveness, any.example, 200",
    "/api/v1/fleets/%zz, localhost, 400"
  })
  void onlyLocalHostNamesAreAnswered(String path, String host, int status) throws IOException {
    assertThat(raw("GET " + path + " HTTP/1.1\r\nHost: " + host)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void listeningElsewhereNeedsATokenOrConsent() {
    // Settings alone bind nothing.
    assertThatThrownBy(() -> new HttpSettings("0.0.0.0", 0, null, null, null, false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--allow-unauthenticated");
    assertThat(new HttpSettings("0.0.0.0", 0, null, null, null, true).allowUnauthenticated())
        .isTrue();
    assertThat(api.url()).startsWith("http://127.0.0.1:");
  }

  @Test
  void aBodyMayBeCompressedButNotExceedTheLimit() throws IOException {
    Api gzipped = api.with("Content-Encoding", "gzip");
    String path = "/api/v1/events?fleet=packed";
    byte[] tooLarge = gzip(TICK + " ".repeat(32 << 20));

    gzipped.call("POST", path, BodyPublishers.ofByteArray(gzip(TICK))).is(202);
    gzipped.call("POST", path, BodyPublishers.ofByteArray(tooLarge)).fails(413, "too_large");
    api.call("POST", path, BodyPublishers.ofByteArray(tooLarge)).fails(400, "invalid");
    assertThat(raw("POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 40000000"))
        .startsWith("HTTP/1.1 413")
        .contains("too_large");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/env", "/beans", "/info", "/loggers", "/metrics", "/routes", "/threaddump"})
  void noManagementEndpointIsServed(String path) {
    api.get(path).fails(404, "not_found");
  }

  @Test
  void thePageMayLoadNothingFromElsewhere() {
    Reply page = api.get("/").is(200);

    assertThat(page.header("Content-Security-Policy"))
        .contains("default-src 'none'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    assertThat(page.header("X-Content-Type-Options")).isEqualTo("nosniff");
  }

  @Test
  void metricsFollowAFleetWithBoundedLabels() {
    api.send("measured", OVERLOADED);
    RawProducer.send(kafka, kafka.topics().events(), "measured", "garbage");
    api.awaitReply(fleet("measured") + "/status", status -> status.json().hasNonNull("activePlan"));
    api.get("/a-path-of-my-own").is(404);

    String scrape =
        api.awaitReply(
                "/prometheus",
                reply -> reply.text().contains("minmove_rejected_events_total{stage=\"intake\"} 1"))
            .text();

    assertThat(scrape.lines())
        .contains(
            "minmove_events_total{type=\"JobSet\"} 3.0",
            "minmove_plans_total{status=\"OPTIMAL\"} 1.0",
            "minmove_plans_total{status=\"UNKNOWN\"} 0.0",
            "minmove_moves_total{kind=\"live\"} 1.0",
            "minmove_notices_total{type=\"PLAN_ACTIVE\"} 1.0",
            "minmove_search_seconds_count 1",
            "minmove_ready 1.0",
            "minmove_holdups 0.0",
            "minmove_plan_gap_ratio_bucket{le=\"0.001\"} 1",
            "minmove_overloaded_servers{fleet=\"measured\"} 1.0");
    assertThat(scrape)
        .contains("minmove_lag_records{topic=\"events\"}", "route=\"/api/v1/fleets/{id}/status\"")
        .containsPattern("minmove_active_plan_age_seconds\\{fleet=\"measured\"} [\\d.]*[1-9]")
        .doesNotContain("a-path-of-my-own");
    assertThat(
            scrape
                .lines()
                .filter(line -> line.startsWith("# TYPE minmove_") && !line.contains("_max ")))
        .allSatisfy(
            line ->
                assertThat(Path.of("docs/metrics.md"))
                    .content(UTF_8)
                    .contains("`" + line.split(" ", -1)[2] + "`"));
  }

  @Test
  void aDaemonThatHasCaughtUpWaitsForNothing() {
    api.awaitReply(
        "/api/v1/readiness",
        reply ->
            reply
                .text()
                .equals("{\"ready\":true,\"waitingFor\":[],\"oldestWaitingEventMillis\":0}\n"));
    api.awaitReply(
        "/prometheus", reply -> reply.text().contains("minmove_oldest_waiting_event_seconds 0.0"));
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(text.getBytes(UTF_8));
    }
    return packed.toByteArray();
  }

  /** The JDK's client does not let a caller choose Host or Content-Length. */
  private String raw(String head) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), daemon.settings().http().port())) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write((head + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
