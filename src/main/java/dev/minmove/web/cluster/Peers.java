package dev.minmove.web.cluster;

import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.ApiException.Code;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import jakarta.inject.Singleton;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Repeats a request to another instance, with the caller's own token. */
@Singleton
final class Peers {
  /** Marks a request that has made its one hop. */
  private static final String FORWARDED = "Minmove-Forwarded";

  private static final List<String> RELAYED =
      List.of(HttpHeaders.CONTENT_TYPE, HttpHeaders.RETRY_AFTER, HttpHeaders.WWW_AUTHENTICATE);

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(Duration.ofSeconds(2))
          .build();

  static boolean wasForwarded(HttpRequest<?> request) {
    return request.getHeaders().contains(FORWARDED);
  }

  /** The future fails if the instance gives no whole answer in time. */
  CompletableFuture<MutableHttpResponse<byte[]>> forward(
      HttpRequest<?> request, byte[] body, String address, Duration patience) {
    URI asked = request.getUri();
    String query = asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery();
    var copy =
        java.net.http.HttpRequest.newBuilder(
                URI.create("http://" + address + asked.getRawPath() + query))
            .method(request.getMethodName(), BodyPublishers.ofByteArray(body))
            .header(FORWARDED, "1")
            .timeout(patience);
    String token = request.getHeaders().get(HttpHeaders.AUTHORIZATION);
    if (token != null) {
      copy.header(HttpHeaders.AUTHORIZATION, token);
    }
    return client
        .sendAsync(copy.build(), BodyHandlers.ofByteArray())
        .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
        .thenApply(Peers::relay);
  }

  static ApiException silent(String address) {
    return new ApiException(
        Code.UNAVAILABLE,
        "the instance at %s holds the fleet and does not answer; if it is running, check its --advertised-address"
            .formatted(address));
  }

  private static MutableHttpResponse<byte[]> relay(java.net.http.HttpResponse<byte[]> answer) {
    MutableHttpResponse<byte[]> response =
        HttpResponse.ok(answer.body()).status(answer.statusCode());
    for (String name : RELAYED) {
      answer.headers().firstValue(name).ifPresent(value -> response.header(name, value));
    }
    return response;
  }
}
