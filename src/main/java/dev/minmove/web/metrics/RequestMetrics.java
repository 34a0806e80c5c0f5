package dev.minmove.web.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Timer;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.BasicHttpAttributes;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.filter.ServerFilterPhase;
import java.util.concurrent.TimeUnit;

/** Times requests by their route's template, never by their path, which callers choose. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class RequestMetrics implements Ordered {
  private static final String START = "minmove.start";

  private final Meter.MeterProvider<Timer> timers;

  RequestMetrics(Metrics metrics) {
    timers =
        Timer.builder("minmove.http.request")
            .description("Time taken to answer HTTP requests")
            .serviceLevelObjectives(Metrics.bucketsInMillis(10, 50, 250, 1000, 5000))
            .withRegistry(metrics.registry());
  }

  /** Ahead of the guard, so that refusals count too. */
  @Override
  public int getOrder() {
    return ServerFilterPhase.FIRST.before();
  }

  @RequestFilter
  void start(HttpRequest<?> request) {
    request.setAttribute(START, System.nanoTime());
  }

  @ResponseFilter
  void stop(HttpRequest<?> request, HttpResponse<?> response) {
    String route =
        BasicHttpAttributes.getUriTemplate(request).orElse("other").replaceAll(":[^}]*}", "}");
    Timer timer = timers.withTags("route", route, "status", Integer.toString(response.code()));
    request
        .getAttribute(START, Long.class)
        .ifPresent(start -> timer.record(System.nanoTime() - start, TimeUnit.NANOSECONDS));
  }
}
