package dev.minmove.web.api;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.Text;
import dev.minmove.kafka.client.BatchPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.web.cluster.DeploymentFleets;
import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.ApiException.Code;
import dev.minmove.web.http.ConcurrencyLimit;
import dev.minmove.web.http.Query;
import dev.minmove.web.http.Replies;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The routes that change a fleet. All they do is write events, so the audit sees every change. */
@Controller(value = RouteTemplates.API, consumes = MediaType.ALL, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class EventsController {
  private final DeploymentFleets fleets;
  private final BatchPublisher publisher;

  /** A batch is held in memory until all of it is known to be good. */
  private final ConcurrencyLimit batches =
      new ConcurrencyLimit(4, Duration.ofSeconds(10), "batches of events");

  EventsController(DeploymentFleets fleets, KafkaSettings kafka) {
    this.fleets = fleets;
    this.publisher = new BatchPublisher(kafka);
  }

  @Post("/events")
  HttpResponse<byte[]> events(HttpRequest<?> request) {
    String fleet = Query.of(request, "fleet").text("fleet");
    return batches.pass(() -> publish(PostedEvents.read(request, fleet)));
  }

  @Post(RouteTemplates.PLAN + "/approve")
  HttpResponse<byte[]> approve(HttpRequest<?> request, String id, String plan) {
    return decide(request, id, plan, new Change.PlanApproved(plan));
  }

  @Post(RouteTemplates.PLAN + "/reject")
  HttpResponse<byte[]> reject(HttpRequest<?> request, String id, String plan) {
    return decide(request, id, plan, new Change.PlanRejected(plan));
  }

  @PreDestroy
  void close() {
    publisher.close();
  }

  /** The check spares the caller a wait for a notice. The fleet checks again, in journal order. */
  private HttpResponse<byte[]> decide(
      HttpRequest<?> request, String id, String plan, Change decision) {
    Query.of(request);
    return fleets.atHolder(
        request,
        id,
        () -> {
          String awaiting = fleets.read(id, Fleet::summary).awaitingApproval();
          if (!plan.equals(awaiting)) {
            throw new ApiException(
                Code.STALE,
                "plan %s does not await approval; %s does"
                    .formatted(Text.quote(plan), awaiting == null ? "none" : Text.quote(awaiting)));
          }
          return publish(List.of(new Event(id, null, null, false, decision)));
        });
  }

  private HttpResponse<byte[]> publish(List<Event> events) {
    if (events.isEmpty()) {
      throw new ApiException(Code.INVALID, "the body holds no event");
    }
    publisher.publish(events);
    return Replies.json(Map.of("accepted", events.size())).status(HttpStatus.ACCEPTED);
  }
}
