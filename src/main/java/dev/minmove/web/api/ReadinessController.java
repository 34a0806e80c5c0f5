package dev.minmove.web.api;

import dev.minmove.kafka.daemon.DaemonReadiness;
import dev.minmove.web.http.Query;
import dev.minmove.web.http.Replies;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.List;

/** Says what this instance waits for. Unlike the probe, it answers 200 whatever it says. */
@Controller(value = RouteTemplates.API, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ReadinessController {
  record ReadinessBody(boolean ready, List<String> waitingFor, long oldestWaitingEventMillis) {}

  private final DaemonReadiness readiness;

  ReadinessController(DaemonReadiness readiness) {
    this.readiness = readiness;
  }

  @Get("/readiness")
  HttpResponse<byte[]> readiness(HttpRequest<?> request) {
    Query.of(request);
    return Replies.json(
        new ReadinessBody(
            readiness.isReady(),
            readiness.waitingFor(),
            readiness.oldestWaitingEvent().toMillis()));
  }
}
