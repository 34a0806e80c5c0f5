package dev.minmove.web.api;

import com.fasterxml.jackson.annotation.JsonInclude;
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
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.List;

/** The routes that change a fleet. All they do is write events, so the audit sees every change. */
@Controller(value = RouteTemplates.API, consumes = MediaType.ALL, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class EventsController {
  record Receipt(int accepted, @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> warnings) {}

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
    PostedInput body = new PostedInput(request, "fleet", "source");
    return batches.pass(() -> publish(body.events(body.query().text("fleet")), body.warnings()));
  }

  @Post(RouteTemplates.PLAN + "/approve")
  HttpResponse<byte[]> approve(HttpRequest<?> request, String id, String plan) {
    return decide(request, id, plan, new Change.PlanApproved(plan));
  }

  @Post(RouteTemplates.PLAN + "/reject")
  HttpResponse<byte[]> reject(HttpRequest<?> request, String id, String plan) {
    return decide(request, id, plan, new Change.PlanRejected(plan));
  }

  /** A misspelt id gives 404, where the event would pass for a success. */
  @Delete(RouteTemplates.FLEET)
  HttpResponse<byte[]> remove(HttpRequest<?> request, String id) {
    Query.of(request);
    return fleets.atHolder(
        request, id, () -> publish(fleets.read(id, Fleet::id), new Change.FleetRemoved()));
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
          return publish(id, decision);
        });
  }

  private HttpResponse<byte[]> publish(String fleet, Change change) {
    return publish(List.of(new Event(fleet, null, null, false, change)), List.of());
  }

  private HttpResponse<byte[]> publish(List<Event> events, List<String> warnings) {
    if (events.isEmpty()) {
      throw new ApiException(Code.INVALID, "the body holds no event");
    }
    publisher.publish(events);
    return Replies.json(new Receipt(events.size(), warnings)).status(HttpStatus.ACCEPTED);
  }
}
