package dev.minmove.kafka.daemon;

import dev.minmove.format.json.Json;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Adds to the reply of the readiness probe what the daemon waits for. */
@ServerFilter("/health/readiness")
final class ReadinessReply {
  private final DaemonReadiness readiness;

  ReadinessReply(DaemonReadiness readiness) {
    this.readiness = readiness;
  }

  @ResponseFilter
  void explain(MutableHttpResponse<?> response) {
    List<String> waitingFor = readiness.waitingFor();
    boolean up = response.code() == HttpStatus.OK.getCode();
    if (!waitingFor.isEmpty()
        && (up || response.code() == HttpStatus.SERVICE_UNAVAILABLE.getCode())) {
      Map<String, Object> reply =
          new TreeMap<>(Map.of("status", up ? "UP" : "DOWN", "waitingFor", waitingFor));
      response.body(Json.bytesOf(Json.treeOf(reply))).contentType(MediaType.APPLICATION_JSON_TYPE);
    }
  }
}
