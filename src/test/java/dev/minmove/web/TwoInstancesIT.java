package dev.minmove.web;

import static dev.minmove.web.Api.HEALTHY;
import static dev.minmove.web.Api.OVERLOADED;
import static dev.minmove.web.Api.encode;
import static dev.minmove.web.Api.eventually;
import static dev.minmove.web.Api.fleet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.FleetDirectory;
import dev.minmove.kafka.daemon.FleetDirectory.Holder;
import dev.minmove.testing.TestBroker;
import dev.minmove.web.Api.Reply;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two instances with tokens. */
class TwoInstancesIT {
  private static final KafkaSettings KAFKA = TestBroker.newSettings();
  private static Daemon first;
  private static Daemon second;

  @BeforeAll
  static void start(@TempDir Path directory) {
    first = Served.withTokens(KAFKA, directory.resolve("first"));
    second = Served.withTokens(KAFKA, directory.resolve("second"));
  }

  @AfterAll
  static void stop() {
    second.close();
    first.close();
  }

  @Test
  void eitherInstanceAnswersForEveryFleet() {
    String near = eventually().until(() -> heldBy(first, second), id -> id != null);
    String far = eventually().until(() -> heldBy(second, first), id -> id != null);
    Api api = Api.of(first).withToken(Served.WRITE_TOKEN);
    api.send(near, HEALTHY);
    String plan = api.propose(far, OVERLOADED);

    for (Daemon daemon : List.of(first, second)) {
      Api reader = Api.of(daemon).withToken(Served.READ_TOKEN);
      reader.awaitReply(
          "/api/v1/fleets",
          list ->
              list.at("/complete").equals("true")
                  && list.each("/fleets", "id").containsAll(List.of(near, far)));
      assertThat(reader.get(fleet(far) + "/jobs?q=sm").each("/items", "id"))
          .containsExactly("small");
      assertThat(
              reader
                  .post(fleet(far) + "/what-if", "{\"type\": \"JobRemoved\", \"job\": \"big\"}")
                  .at("/cost"))
          .isEqualTo("0");
      reader.post(fleet(far) + "/what-if", "{\"type\": \"Odd\"}").fails(400, "invalid");
    }
    api.post(fleet(far) + "/plans/" + encode(plan) + "/approve", "").is(202);
    api.awaitReply(fleet(far) + "/plans", page -> page.each("/items", "id").contains(plan));

    Reply secondHop = api.with("Minmove-Forwarded", "1").get(fleet(far));
    assertThat(secondHop.fails(503, "unavailable").header("Retry-After")).isEqualTo("1");
  }

  @Test
  void bothInstancesShowAFeedThatRunsInNeitherAndNotItsSecret(@TempDir Path directory)
      throws IOException {
    List<Api> readers =
        List.of(
            Api.of(first).withToken(Served.READ_TOKEN),
            Api.of(second).withToken(Served.READ_TOKEN));
    String path = "/api/v1/connections?fleet=fed";
    String up =
        "minmove_connection_up{fleet=\"fed\",name=\"prometheus\",role=\"feed\",type=\"prometheus\"} ";
    try (IndiscreetPrometheus prometheus = new IndiscreetPrometheus("fed", KAFKA, directory)) {
      for (Api reader : readers) {
        Reply failing =
            reader.awaitReply(path, reply -> reply.at("/connections/0/state").equals("FAILING"));

        assertThat(List.of(failing.text(), reader.get("/prometheus").text()))
            .allSatisfy(
                text ->
                    assertThat(text)
                        .contains("no rights")
                        .doesNotContain(IndiscreetPrometheus.TOKEN));
        assertThat(reader.get("/prometheus").text()).contains(up + "0.0");
        assertThat(reader.get(path + "x").json().get("connections")).isEmpty();
      }

      prometheus.mend();

      for (Api reader : readers) {
        reader.awaitReply("/prometheus", reply -> reply.text().contains(up + "1.0"));
        assertThat(reader.get(path).at("/connections/0/lastError")).contains("no rights");
      }
    }
  }

  @Test
  void everyRouteNeedsTheTokenThatIsDescribed() {
    Api api = Api.of(first);
    Description.operations()
        .forEach(
            (route, operation) -> {
              String[] words = route.replaceAll("[{}]", "").split(" ", -1);
              String security =
                  (operation.has("security") ? operation : Description.ROOT)
                      .get("security")
                      .toString();
              List<Boolean> admitted =
                  List.of(
                          api,
                          api.withToken("wrong"),
                          api.withToken(Served.READ_TOKEN),
                          api.withToken(Served.WRITE_TOKEN))
                      .stream()
                      .map(
                          caller ->
                              caller.call(words[0], words[1], BodyPublishers.noBody()).status())
                      .map(status -> status != 401 && status != 403)
                      .toList();

              boolean open = security.equals("[]");
              assertThat(admitted)
                  .as(route)
                  .containsExactly(open, open, open || security.contains("readToken"), true);
            });
  }

  @Test
  void probesAndThePageAreOpenButMetricsAreNot() {
    Api api = Api.of(first);

    assertThat(api.get("/health/liveness").is(200).text()).isEqualTo("{\"status\":\"UP\"}");
    api.awaitReply("/health/readiness", reply -> reply.at("/status").equals("UP"));
    api.get("/").is(200);
    assertThat(api.get("/prometheus").fails(401, "unauthorized").header("WWW-Authenticate"))
        .isEqualTo("Bearer");
    assertThat(api.withToken(Served.READ_TOKEN).get("/prometheus").is(200).text())
        .doesNotContain(Served.READ_TOKEN);
    api.withToken(Served.READ_TOKEN).post("/api/v1/events", "").fails(403, "read_only");
  }

  /** Returns a fleet id that both instances place on the holder, or null while there is none. */
  private static String heldBy(Daemon holder, Daemon other) {
    return IntStream.range(0, 20)
        .mapToObj(number -> "eu/wést " + number)
        .filter(id -> holder.bean(FleetDirectory.class).holder(id) instanceof Holder.Here)
        .filter(id -> other.bean(FleetDirectory.class).holder(id) instanceof Holder.Elsewhere)
        .findFirst()
        .orElse(null);
  }
}
