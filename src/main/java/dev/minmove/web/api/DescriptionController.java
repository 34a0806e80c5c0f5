package dev.minmove.web.api;

import dev.minmove.web.guard.Access;
import dev.minmove.web.guard.RequiredAccess;
import dev.minmove.web.http.Replies;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** Serves the API's description, which holds nothing about this daemon. */
@Controller(value = RouteTemplates.API, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
@RequiredAccess(Access.OPEN)
final class DescriptionController {
  @Get("/openapi.yaml")
  HttpResponse<byte[]> description() {
    return Replies.resource("openapi.yaml", "application/yaml");
  }
}
