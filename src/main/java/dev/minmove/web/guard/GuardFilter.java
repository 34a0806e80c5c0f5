package dev.minmove.web.guard;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.kafka.daemon.HttpSettings;
import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.Errors;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.filter.ServerFilterPhase;
import io.micronaut.web.router.RouteAttributes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides on every request before its body is read, and hardens every response. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class GuardFilter implements Ordered {
  private static final Set<String> PROBES =
      Set.of("/health", "/health/liveness", "/health/readiness");

  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private final HttpSettings settings;
  private final Tokens tokens;

  GuardFilter(HttpSettings settings) {
    this.settings = settings;
    this.tokens = new Tokens(settings.readToken(), settings.writeToken());
  }

  @Override
  public int getOrder() {
    return ServerFilterPhase.FIRST.order();
  }

  @RequestFilter
  @Nullable HttpResponse<?> admit(HttpRequest<?> request) {
    boolean reads = request.getMethod() == HttpMethod.GET || request.getMethod() == HttpMethod.HEAD;
    if (reads && PROBES.contains(request.getPath())) {
      return null;
    }
    HttpHeaders headers = request.getHeaders();
    try {
      // A page that reaches us under its own name has no token, so tokens make this needless.
      if (!tokens.required() && !settings.allowUnauthenticated()) {
        CrossSiteCheck.checkHost(
            headers.get(HttpHeaders.HOST),
            settings.host(),
            requireNonNullElse(settings.advertisedAddress(), settings.host()));
      }
      if (!reads) {
        CrossSiteCheck.checkOrigin(headers);
      }
      Access needed =
          RouteAttributes.getRouteInfo(request)
              .flatMap(
                  route ->
                      route.getAnnotationMetadata().enumValue(RequiredAccess.class, Access.class))
              .orElse(reads ? Access.READ : Access.WRITE);
      tokens.check(needed, headers.get(HttpHeaders.AUTHORIZATION));
      return null;
    } catch (ApiException refusal) {
      return Errors.response(refusal);
    }
  }

  @ResponseFilter
  void harden(MutableHttpResponse<?> response) {
    response
        .header("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "same-origin")
        .header(HttpHeaders.CACHE_CONTROL, "no-store");
  }
}
