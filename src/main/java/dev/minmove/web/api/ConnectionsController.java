package dev.minmove.web.api;

import dev.minmove.connect.health.ConnectionBoard;
import dev.minmove.connect.health.ConnectionStatus;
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
import java.util.Map;

/**
 * Shows how feeds and executors are doing. No route sets one up or shows its settings: a connection
 * runs commands and holds secrets, so it comes only from the operator's file.
 */
@Controller(value = RouteTemplates.API, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ConnectionsController {
  private final ConnectionBoard board;

  ConnectionsController(ConnectionBoard board) {
    this.board = board;
  }

  @Get("/connections")
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    String fleet = Query.of(request, "fleet").text("fleet");
    List<ConnectionStatus> statuses =
        board.statuses().stream()
            .filter(status -> fleet == null || fleet.equals(status.fleet()))
            .toList();
    return Replies.json(Map.of("connections", statuses));
  }
}
