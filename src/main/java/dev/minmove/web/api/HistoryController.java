package dev.minmove.web.api;

import dev.minmove.web.history.PageRequest;
import dev.minmove.web.history.TopicHistory;
import dev.minmove.web.http.Query;
import dev.minmove.web.http.Replies;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** Reads the topics, which any instance can do for any fleet, even one that is moving. */
@Controller(value = RouteTemplates.API, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class HistoryController {
  private final TopicHistory history;

  HistoryController(TopicHistory history) {
    this.history = history;
  }

  @Get(RouteTemplates.FLEET + "/plans")
  HttpResponse<byte[]> plans(HttpRequest<?> request, String id) {
    Query query = Query.of(request, "limit", "before", "after", "brief");
    return Replies.json(history.plans(id, PageRequest.of(query), query.flag("brief")));
  }

  @Get(RouteTemplates.FLEET + "/notices")
  HttpResponse<byte[]> notices(HttpRequest<?> request, String id) {
    Query query = Query.of(request, "limit", "before", "after", "brief");
    return Replies.json(history.notices(id, PageRequest.of(query), query.flag("brief")));
  }

  @Get("/rejected")
  HttpResponse<byte[]> rejected(HttpRequest<?> request) {
    Query query = Query.of(request, "fleet", "limit", "before", "after");
    return Replies.json(history.rejected(query.text("fleet"), PageRequest.of(query)));
  }
}
