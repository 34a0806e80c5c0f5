package dev.minmove.web.dashboard;

import dev.minmove.web.guard.Access;
import dev.minmove.web.guard.RequiredAccess;
import dev.minmove.web.http.Replies;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** The files hold no data and need no token: the page asks for one when the API does. */
@Controller(produces = "*/*")
@ExecuteOn(TaskExecutors.BLOCKING)
@RequiredAccess(Access.OPEN)
final class DashboardController {
  @Get
  HttpResponse<byte[]> page() {
    return Replies.resource("dashboard/index.html", "text/html");
  }

  @Get("/assets/{name:[a-z]+}.js")
  HttpResponse<byte[]> script(String name) {
    return Replies.resource("dashboard/" + name + ".js", "text/javascript");
  }

  @Get("/assets/{name:[a-z]+}.css")
  HttpResponse<byte[]> style(String name) {
    return Replies.resource("dashboard/" + name + ".css", "text/css");
  }

  @Get("/assets/logo.svg")
  HttpResponse<byte[]> logo() {
    return Replies.resource("dashboard/logo.svg", "image/svg+xml");
  }
}
