package dev.minmove.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.json.Json;
import dev.minmove.kafka.daemon.Daemon;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.awaitility.core.ConditionFactory;

/** Calls a daemon as a user would, and holds every answer of the API to its description. */
record Api(String url, List<String> headers) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /** Two servers; a is overloaded, and the only repair of one move takes job small to b. */
  static final String OVERLOADED =
      """
      {"servers": [{"id": "a", "capacity": {"cpu": 10}}, {"id": "b", "capacity": {"cpu": 10}}],
       "jobs": [{"id": "big", "load": {"cpu": 9}, "server": "a"},
                {"id": "small", "load": {"cpu": 3}, "server": "a"},
                {"id": "other", "load": {"cpu": 5}, "server": "b"}]}
      """;

  static final String HEALTHY = OVERLOADED.replace("9", "6");

  record Reply(HttpResponse<String> response) {
    int status() {
      return response.statusCode();
    }

    String text() {
      return response.body();
    }

    String header(String name) {
      return response.headers().firstValue(name).orElse(null);
    }

    JsonNode json() {
      return Json.parse(text().getBytes(UTF_8));
    }

    String at(String pointer) {
      return json().at(pointer).asText();
    }

    List<String> each(String pointer, String field) {
      return json().at(pointer).valueStream().map(item -> item.path(field).asText()).toList();
    }

    Reply is(int status) {
      assertThat(status()).as(text()).isEqualTo(status);
      return this;
    }

    Reply fails(int status, String code) {
      assertThat(is(status).at("/error/code")).isEqualTo(code);
      return this;
    }
  }

  static Api of(Daemon daemon) {
    return new Api(daemon.settings().http().url(), List.of());
  }

  static String encode(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20");
  }

  static String fleet(String id) {
    return "/api/v1/fleets/" + encode(id);
  }

  static ConditionFactory eventually() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .atMost(Duration.ofSeconds(90));
  }

  Api with(String header, String value) {
    List<String> more = new ArrayList<>(headers);
    more.addAll(List.of(header, value));
    return new Api(url, more);
  }

  Api withToken(String token) {
    return with("Authorization", "Bearer " + token);
  }

  Reply get(String path) {
    return call("GET", path, BodyPublishers.noBody());
  }

  Reply post(String path, String body) {
    return call("POST", path, BodyPublishers.ofString(body));
  }

  /** Sends a snapshot, or events that name no fleet. */
  void send(String fleet, String body) {
    post("/api/v1/events?fleet=" + encode(fleet), body).is(202);
  }

  Reply awaitReply(String path, Predicate<Reply> wanted) {
    return eventually()
        .until(() -> get(path), reply -> reply.status() == 200 && wanted.test(reply));
  }

  /** Returns the id of the fleet's first plan, which waits for approval. */
  String propose(String fleet, String snapshot) {
    send(fleet, "{\"type\": \"PolicySet\", \"approval\": true}");
    send(fleet, snapshot);
    return awaitReply(
            fleet(fleet) + "/status", status -> status.json().hasNonNull("awaitingApproval"))
        .at("/awaitingApproval");
  }

  Reply call(String method, String path, BodyPublisher body) {
    URI uri = URI.create(url + path);
    HttpRequest.Builder request = HttpRequest.newBuilder(uri).method(method, body);
    if (!headers.isEmpty()) {
      request.headers(headers.toArray(String[]::new));
    }
    try {
      Reply reply = new Reply(CLIENT.send(request.build(), BodyHandlers.ofString()));
      Description.check(method, uri.getRawPath(), reply);
      return reply;
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(method + " " + path, e);
    }
  }
}
